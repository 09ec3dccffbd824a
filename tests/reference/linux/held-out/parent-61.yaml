version: 1
name: parent-61
qos:
  edge:
    shape: 20Mbps
    queues:
      - {name: realtime, classes: [voice], priority: 1}
      - {name: business, classes: [business], weight: 20}
      - {name: default, weight: 40}
nodes: [r1, r2]
links:
  - {from: r1, to: r2, capacity: 100Mbps, delay: 14.7ms, buffer: 10ms, qos: edge}
flows:
  - {name: voice1, from: r1, to: r2, path: [r1, r2], class: voice, type: udp, count: 10, rate: 80kbps, packet_size: 200, arrivals: constant}
  - {name: voice2, from: r1, to: r2, path: [r1, r2], type: udp, count: 10, rate: 80kbps, packet_size: 200, arrivals: constant}
  - {name: video3, from: r1, to: r2, path: [r1, r2], class: business, type: udp, count: 16, rate: 0.2471Mbps, packet_size: 1200, arrivals: constant, on_time: 20ms, off_time: 20ms}
  - {name: tcp4, from: r1, to: r2, path: [r1, r2], type: tcp, count: 5, congestion_control: cubic, extra_rtt: 39.6ms}
