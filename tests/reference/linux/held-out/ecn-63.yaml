version: 1
name: ecn-63
qos:
  edge:
    queues:
      - {name: default, wred: [{min: 22.5ms, max: 50ms, drop: 10%}, {classes: [excess], min: 12.5ms, max: 27.5ms, drop: 10%}], ecn: true}
nodes: [r1, r2]
links:
  - {from: r1, to: r2, capacity: 50Mbps, delay: 14.4ms, buffer: 50ms, qos: edge}
flows:
  - {name: voice1, from: r1, to: r2, path: [r1, r2], type: udp, count: 10, rate: 80kbps, packet_size: 200, arrivals: constant}
  - {name: tcp2, from: r1, to: r2, path: [r1, r2], type: tcp, count: 4, congestion_control: cubic, extra_rtt: 15.5ms}
  - {name: tcp3, from: r1, to: r2, path: [r1, r2], class: excess, type: tcp, count: 8, congestion_control: cubic, extra_rtt: 51.3ms}
