version: 1
name: classes-15
qos:
  edge:
    queues:
      - {name: realtime, classes: [voice], priority: 1}
      - {name: business, classes: [business], weight: 60}
      - {name: scavenger, classes: [bulk], weight: 3}
      - {name: default, weight: 40}
nodes: [r1, r2]
links:
  - {from: r1, to: r2, capacity: 50Mbps, delay: 5.01ms, buffer: 50ms, qos: edge}
flows:
  - {name: voice1, from: r1, to: r2, path: [r1, r2], class: voice, type: udp, count: 10, rate: 80kbps, packet_size: 200, arrivals: constant}
  - {name: voice2, from: r1, to: r2, path: [r1, r2], class: business, type: udp, count: 10, rate: 80kbps, packet_size: 200, arrivals: constant}
  - {name: voice3, from: r1, to: r2, path: [r1, r2], type: udp, count: 10, rate: 80kbps, packet_size: 200, arrivals: constant}
  - {name: web4, from: r1, to: r2, path: [r1, r2], class: business, type: transfers, rate: 18.42Mbps, peak_rate: 10.92Mbps, mean_size: 228kB}
  - {name: web5, from: r1, to: r2, path: [r1, r2], type: transfers, rate: 24.69Mbps, peak_rate: 18.56Mbps, mean_size: 466kB}
