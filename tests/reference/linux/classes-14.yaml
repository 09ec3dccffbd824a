version: 1
name: classes-14
qos:
  edge:
    queues:
      - {name: realtime, classes: [voice], priority: 1}
      - {name: business, classes: [business], weight: 40}
      - {name: scavenger, classes: [bulk], weight: 3}
      - {name: default, weight: 20}
nodes: [r1, r2]
links:
  - {from: r1, to: r2, capacity: 100Mbps, delay: 15.3ms, buffer: 15ms, qos: edge}
flows:
  - {name: voice1, from: r1, to: r2, path: [r1, r2], class: voice, type: udp, count: 10, rate: 80kbps, packet_size: 200, arrivals: constant}
  - {name: voice2, from: r1, to: r2, path: [r1, r2], class: business, type: udp, count: 10, rate: 80kbps, packet_size: 200, arrivals: constant}
  - {name: voice3, from: r1, to: r2, path: [r1, r2], type: udp, count: 10, rate: 80kbps, packet_size: 200, arrivals: constant}
  - {name: web4, from: r1, to: r2, path: [r1, r2], class: business, type: transfers, rate: 26.89Mbps, peak_rate: 5.231Mbps, mean_size: 298kB}
  - {name: web5, from: r1, to: r2, path: [r1, r2], type: transfers, rate: 34.91Mbps, peak_rate: 8.812Mbps, mean_size: 313kB}
  - {name: tcp6, from: r1, to: r2, path: [r1, r2], class: bulk, type: tcp, count: 3, congestion_control: cubic, extra_rtt: 23.2ms}
