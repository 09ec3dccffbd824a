version: 1
name: conditional-12
qos:
  edge:
    queues:
      - {name: capped, classes: [capped], priority: 1, police_when: congested, police: 50%}
      - {name: default, weight: 50}
nodes: [r1, r2]
links:
  - {from: r1, to: r2, capacity: 50Mbps, delay: 15.5ms, buffer: 15ms, qos: edge}
flows:
  - {name: voice1, from: r1, to: r2, path: [r1, r2], class: capped, type: udp, count: 10, rate: 80kbps, packet_size: 200, arrivals: constant}
  - {name: video2, from: r1, to: r2, path: [r1, r2], class: capped, type: udp, count: 8, rate: 2.438Mbps, packet_size: 1200, arrivals: constant, on_time: 50ms, off_time: 50ms}
