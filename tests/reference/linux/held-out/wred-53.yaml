version: 1
name: wred-53
qos:
  edge:
    queues:
      - {name: default, wred: [{min: 30ms, max: 50ms, drop: 100%}]}
nodes: [r1, r2]
links:
  - {from: r1, to: r2, capacity: 20Mbps, delay: 6.43ms, buffer: 50ms, qos: edge}
flows:
  - {name: voice1, from: r1, to: r2, path: [r1, r2], type: udp, count: 10, rate: 80kbps, packet_size: 200, arrivals: constant}
  - {name: tcp2, from: r1, to: r2, path: [r1, r2], type: tcp, count: 1, congestion_control: cubic, extra_rtt: 4.25ms}
  - {name: tcp3, from: r1, to: r2, path: [r1, r2], class: excess, type: tcp, count: 8, congestion_control: cubic, extra_rtt: 5.28ms}
