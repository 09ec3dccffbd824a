version: 1
name: weighted-03
qos:
  edge:
    queues:
      - {name: business, weight: 5, classes: [business]}
      - {name: bulk, weight: 80, classes: [bulk]}
      - {name: default, weight: 20}
nodes: [r1, r2]
links:
  - {from: r1, to: r2, capacity: 5Mbps, delay: 4.09ms, buffer: 25ms, qos: edge}
flows:
  - {name: udp1, from: r1, to: r2, path: [r1, r2], class: business, type: udp, rate: 3.004Mbps, packet_size: 500}
  - {name: udp2, from: r1, to: r2, path: [r1, r2], class: bulk, type: udp, rate: 1.244Mbps, packet_size: 500}
  - {name: udp3, from: r1, to: r2, path: [r1, r2], type: udp, rate: 1.427Mbps, packet_size: 500}
