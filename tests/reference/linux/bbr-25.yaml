version: 1
name: bbr-25
nodes: [r1, r2]
links:
  - {from: r1, to: r2, capacity: 20Mbps, delay: 13.2ms, buffer: 150ms}
flows:
  - {name: voice1, from: r1, to: r2, path: [r1, r2], type: udp, count: 10, rate: 80kbps, packet_size: 200, arrivals: constant}
  - {name: tcp2, from: r1, to: r2, path: [r1, r2], type: tcp, count: 4, congestion_control: bbr, extra_rtt: 21.3ms}
  - {name: tcp3, from: r1, to: r2, path: [r1, r2], type: tcp, count: 1, congestion_control: bbr, extra_rtt: 56ms}
