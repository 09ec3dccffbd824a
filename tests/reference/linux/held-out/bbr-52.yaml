version: 1
name: bbr-52
nodes: [r1, r2]
links:
  - {from: r1, to: r2, capacity: 20Mbps, delay: 6.4ms, buffer: 15ms}
flows:
  - {name: voice1, from: r1, to: r2, path: [r1, r2], type: udp, count: 10, rate: 80kbps, packet_size: 200, arrivals: constant}
  - {name: tcp2, from: r1, to: r2, path: [r1, r2], type: tcp, count: 3, congestion_control: bbr, extra_rtt: 5.13ms}
  - {name: tcp3, from: r1, to: r2, path: [r1, r2], type: tcp, count: 6, congestion_control: cubic, extra_rtt: 50.1ms}
