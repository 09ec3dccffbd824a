version: 1
name: ecn-61
qos:
  edge:
    queues:
      - {name: default, wred: [{min: 45ms, max: 100ms, drop: 5%}], ecn: true}
nodes: [r1, r2]
links:
  - {from: r1, to: r2, capacity: 20Mbps, delay: 5.54ms, buffer: 100ms, qos: edge}
flows:
  - {name: voice1, from: r1, to: r2, path: [r1, r2], type: udp, count: 10, rate: 80kbps, packet_size: 200, arrivals: constant}
  - {name: tcp2, from: r1, to: r2, path: [r1, r2], type: tcp, count: 6, congestion_control: cubic, extra_rtt: 36.9ms}
  - {name: tcp3, from: r1, to: r2, path: [r1, r2], class: excess, type: tcp, count: 6, congestion_control: cubic, extra_rtt: 24.8ms}
