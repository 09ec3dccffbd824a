version: 1
name: conditional-64
qos:
  edge:
    queues:
      - {name: capped, classes: [capped], priority: 1, police_when: congested, police: 30%}
      - {name: default, weight: 50}
nodes: [r1, r2]
links:
  - {from: r1, to: r2, capacity: 50Mbps, delay: 7.22ms, buffer: 25ms, qos: edge}
flows:
  - {name: voice1, from: r1, to: r2, path: [r1, r2], class: capped, type: udp, count: 10, rate: 80kbps, packet_size: 200, arrivals: constant}
  - {name: web2, from: r1, to: r2, path: [r1, r2], class: capped, type: transfers, rate: 9.643Mbps, peak_rate: 1.171Mbps, mean_size: 236kB}
