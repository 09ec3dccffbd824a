version: 1
name: weighted-07
qos:
  edge:
    queues:
      - {name: business, weight: 20, classes: [business]}
      - {name: bulk, weight: 5, classes: [bulk]}
      - {name: default, weight: 10}
nodes: [r1, r2]
links:
  - {from: r1, to: r2, capacity: 5Mbps, delay: 5.16ms, buffer: 25ms, qos: edge}
flows:
  - {name: udp1, from: r1, to: r2, path: [r1, r2], class: business, type: udp, rate: 1.377Mbps, packet_size: 500}
  - {name: udp2, from: r1, to: r2, path: [r1, r2], class: bulk, type: udp, rate: 2.118Mbps, packet_size: 500}
  - {name: udp3, from: r1, to: r2, path: [r1, r2], type: udp, rate: 2.05Mbps, packet_size: 500}
