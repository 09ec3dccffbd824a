version: 1
name: classes-20
qos:
  edge:
    queues:
      - {name: realtime, classes: [voice], priority: 1}
      - {name: business, classes: [business], weight: 60}
      - {name: scavenger, classes: [bulk], weight: 3}
      - {name: default, weight: 20}
nodes: [r1, r2]
links:
  - {from: r1, to: r2, capacity: 100Mbps, delay: 24.8ms, buffer: 25ms, qos: edge}
flows:
  - {name: voice1, from: r1, to: r2, path: [r1, r2], class: voice, type: udp, count: 10, rate: 80kbps, packet_size: 200, arrivals: constant}
  - {name: voice2, from: r1, to: r2, path: [r1, r2], class: business, type: udp, count: 10, rate: 80kbps, packet_size: 200, arrivals: constant}
  - {name: voice3, from: r1, to: r2, path: [r1, r2], type: udp, count: 10, rate: 80kbps, packet_size: 200, arrivals: constant}
  - {name: web4, from: r1, to: r2, path: [r1, r2], class: business, type: transfers, rate: 41.15Mbps, peak_rate: 7.531Mbps, mean_size: 110kB}
  - {name: web5, from: r1, to: r2, path: [r1, r2], type: transfers, rate: 32.79Mbps, peak_rate: 16.83Mbps, mean_size: 96kB}
  - {name: tcp6, from: r1, to: r2, path: [r1, r2], class: bulk, type: tcp, count: 5, congestion_control: cubic, extra_rtt: 5.44ms}
