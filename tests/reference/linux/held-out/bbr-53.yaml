version: 1
name: bbr-53
nodes: [r1, r2]
links:
  - {from: r1, to: r2, capacity: 50Mbps, delay: 11.1ms, buffer: 150ms}
flows:
  - {name: voice1, from: r1, to: r2, path: [r1, r2], type: udp, count: 10, rate: 80kbps, packet_size: 200, arrivals: constant}
  - {name: tcp2, from: r1, to: r2, path: [r1, r2], type: tcp, count: 2, congestion_control: bbr, extra_rtt: 42.6ms}
  - {name: tcp3, from: r1, to: r2, path: [r1, r2], type: tcp, count: 6, congestion_control: bbr, extra_rtt: 5.9ms}
