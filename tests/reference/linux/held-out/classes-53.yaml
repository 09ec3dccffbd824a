version: 1
name: classes-53
qos:
  edge:
    queues:
      - {name: realtime, classes: [voice], priority: 1}
      - {name: business, classes: [business], weight: 40}
      - {name: scavenger, classes: [bulk], weight: 3}
      - {name: default, weight: 40}
nodes: [r1, r2]
links:
  - {from: r1, to: r2, capacity: 100Mbps, delay: 21.1ms, buffer: 25ms, qos: edge}
flows:
  - {name: voice1, from: r1, to: r2, path: [r1, r2], class: voice, type: udp, count: 10, rate: 80kbps, packet_size: 200, arrivals: constant}
  - {name: voice2, from: r1, to: r2, path: [r1, r2], class: business, type: udp, count: 10, rate: 80kbps, packet_size: 200, arrivals: constant}
  - {name: voice3, from: r1, to: r2, path: [r1, r2], type: udp, count: 10, rate: 80kbps, packet_size: 200, arrivals: constant}
  - {name: web4, from: r1, to: r2, path: [r1, r2], class: business, type: transfers, rate: 49.75Mbps, peak_rate: 22.92Mbps, mean_size: 397kB}
  - {name: web5, from: r1, to: r2, path: [r1, r2], type: transfers, rate: 35.67Mbps, peak_rate: 23.93Mbps, mean_size: 382kB}
  - {name: tcp6, from: r1, to: r2, path: [r1, r2], class: bulk, type: tcp, count: 1, congestion_control: cubic, extra_rtt: 10.3ms}
