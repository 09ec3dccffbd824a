version: 1
name: bbr-16
nodes: [r1, r2]
links:
  - {from: r1, to: r2, capacity: 50Mbps, delay: 7.19ms, buffer: 15ms}
flows:
  - {name: voice1, from: r1, to: r2, path: [r1, r2], type: udp, count: 10, rate: 80kbps, packet_size: 200, arrivals: constant}
  - {name: tcp2, from: r1, to: r2, path: [r1, r2], type: tcp, count: 7, congestion_control: bbr, extra_rtt: 34.7ms}
  - {name: tcp3, from: r1, to: r2, path: [r1, r2], type: tcp, count: 5, congestion_control: cubic, extra_rtt: 53ms}
