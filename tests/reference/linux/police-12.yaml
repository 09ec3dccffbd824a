version: 1
name: police-12
qos:
  edge:
    queues:
      - {name: capped, classes: [capped], weight: 50, police: 20%}
      - {name: default, weight: 50}
nodes: [r1, r2]
links:
  - {from: r1, to: r2, capacity: 50Mbps, delay: 7.68ms, buffer: 50ms, qos: edge}
flows:
  - {name: voice1, from: r1, to: r2, path: [r1, r2], class: capped, type: udp, count: 10, rate: 80kbps, packet_size: 200, arrivals: constant}
  - {name: video2, from: r1, to: r2, path: [r1, r2], class: capped, type: udp, count: 16, rate: 0.603Mbps, packet_size: 1200, arrivals: constant, on_time: 200ms, off_time: 200ms}
