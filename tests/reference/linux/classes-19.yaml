version: 1
name: classes-19
qos:
  edge:
    queues:
      - {name: realtime, classes: [voice], priority: 1}
      - {name: business, classes: [business], weight: 60}
      - {name: scavenger, classes: [bulk], weight: 3}
      - {name: default, weight: 40}
nodes: [r1, r2]
links:
  - {from: r1, to: r2, capacity: 100Mbps, delay: 10.8ms, buffer: 50ms, qos: edge}
flows:
  - {name: voice1, from: r1, to: r2, path: [r1, r2], class: voice, type: udp, count: 10, rate: 80kbps, packet_size: 200, arrivals: constant}
  - {name: voice2, from: r1, to: r2, path: [r1, r2], class: business, type: udp, count: 10, rate: 80kbps, packet_size: 200, arrivals: constant}
  - {name: voice3, from: r1, to: r2, path: [r1, r2], type: udp, count: 10, rate: 80kbps, packet_size: 200, arrivals: constant}
  - {name: web4, from: r1, to: r2, path: [r1, r2], class: business, type: transfers, rate: 29.99Mbps, peak_rate: 36.39Mbps, mean_size: 686kB}
  - {name: web5, from: r1, to: r2, path: [r1, r2], type: transfers, rate: 54.28Mbps, peak_rate: 25.15Mbps, mean_size: 361kB}
