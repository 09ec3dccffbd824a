version: 1
name: weighted-11
qos:
  edge:
    queues:
      - {name: business, weight: 5, classes: [business]}
      - {name: bulk, weight: 10, classes: [bulk]}
      - {name: default, weight: 40}
nodes: [r1, r2]
links:
  - {from: r1, to: r2, capacity: 5Mbps, delay: 15ms, buffer: 25ms, qos: edge}
flows:
  - {name: udp1, from: r1, to: r2, path: [r1, r2], class: business, type: udp, rate: 1.719Mbps, packet_size: 500}
  - {name: udp2, from: r1, to: r2, path: [r1, r2], class: bulk, type: udp, rate: 1.557Mbps, packet_size: 500}
  - {name: udp3, from: r1, to: r2, path: [r1, r2], type: udp, rate: 1.461Mbps, packet_size: 500}
