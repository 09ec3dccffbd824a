version: 1
name: ecn-13
qos:
  edge:
    queues:
      - {name: default, wred: [{min: 15ms, max: 50ms, drop: 100%}, {classes: [excess], min: 5ms, max: 20ms, drop: 100%}], ecn: true}
nodes: [r1, r2]
links:
  - {from: r1, to: r2, capacity: 10Mbps, delay: 6.76ms, buffer: 50ms, qos: edge}
flows:
  - {name: voice1, from: r1, to: r2, path: [r1, r2], type: udp, count: 10, rate: 80kbps, packet_size: 200, arrivals: constant}
  - {name: tcp2, from: r1, to: r2, path: [r1, r2], type: tcp, count: 3, congestion_control: cubic, extra_rtt: 42.6ms}
  - {name: tcp3, from: r1, to: r2, path: [r1, r2], class: excess, type: tcp, count: 2, congestion_control: cubic, extra_rtt: 10.7ms}
