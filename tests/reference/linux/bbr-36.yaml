version: 1
name: bbr-36
nodes: [r1, r2]
links:
  - {from: r1, to: r2, capacity: 20Mbps, delay: 9.18ms, buffer: 50ms}
flows:
  - {name: voice1, from: r1, to: r2, path: [r1, r2], type: udp, count: 10, rate: 80kbps, packet_size: 200, arrivals: constant}
  - {name: tcp2, from: r1, to: r2, path: [r1, r2], type: tcp, count: 7, congestion_control: bbr, extra_rtt: 46.1ms}
  - {name: tcp3, from: r1, to: r2, path: [r1, r2], type: tcp, count: 6, congestion_control: bbr, extra_rtt: 43ms}
