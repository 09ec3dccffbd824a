version: 1
name: classes-12
qos:
  edge:
    queues:
      - {name: realtime, classes: [voice], priority: 1}
      - {name: business, classes: [business], weight: 60}
      - {name: scavenger, classes: [bulk], weight: 3}
      - {name: default, weight: 20}
nodes: [r1, r2]
links:
  - {from: r1, to: r2, capacity: 50Mbps, delay: 18.3ms, buffer: 25ms, qos: edge}
flows:
  - {name: voice1, from: r1, to: r2, path: [r1, r2], class: voice, type: udp, count: 10, rate: 80kbps, packet_size: 200, arrivals: constant}
  - {name: voice2, from: r1, to: r2, path: [r1, r2], class: business, type: udp, count: 10, rate: 80kbps, packet_size: 200, arrivals: constant}
  - {name: voice3, from: r1, to: r2, path: [r1, r2], type: udp, count: 10, rate: 80kbps, packet_size: 200, arrivals: constant}
  - {name: web4, from: r1, to: r2, path: [r1, r2], class: business, type: transfers, rate: 9.5Mbps, peak_rate: 4.211Mbps, mean_size: 318kB}
  - {name: web5, from: r1, to: r2, path: [r1, r2], type: transfers, rate: 22.44Mbps, peak_rate: 11.08Mbps, mean_size: 218kB}
  - {name: tcp6, from: r1, to: r2, path: [r1, r2], class: bulk, type: tcp, count: 1, congestion_control: cubic, extra_rtt: 50.5ms}
