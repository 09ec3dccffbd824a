version: 1
name: weighted-10
qos:
  edge:
    queues:
      - {name: business, weight: 40, classes: [business]}
      - {name: bulk, weight: 5, classes: [bulk]}
      - {name: default, weight: 80}
nodes: [r1, r2]
links:
  - {from: r1, to: r2, capacity: 5Mbps, delay: 18.6ms, buffer: 25ms, qos: edge}
flows:
  - {name: udp1, from: r1, to: r2, path: [r1, r2], class: business, type: udp, rate: 1.323Mbps, packet_size: 500}
  - {name: udp2, from: r1, to: r2, path: [r1, r2], class: bulk, type: udp, rate: 1.247Mbps, packet_size: 500}
  - {name: udp3, from: r1, to: r2, path: [r1, r2], type: udp, rate: 1.447Mbps, packet_size: 500}
