version: 1
name: bbr-43
nodes: [r1, r2]
links:
  - {from: r1, to: r2, capacity: 20Mbps, delay: 14.6ms, buffer: 15ms}
flows:
  - {name: voice1, from: r1, to: r2, path: [r1, r2], type: udp, count: 10, rate: 80kbps, packet_size: 200, arrivals: constant}
  - {name: tcp2, from: r1, to: r2, path: [r1, r2], type: tcp, count: 3, congestion_control: bbr, extra_rtt: 10.9ms}
  - {name: tcp3, from: r1, to: r2, path: [r1, r2], type: tcp, count: 3, congestion_control: bbr, extra_rtt: 31.4ms}
