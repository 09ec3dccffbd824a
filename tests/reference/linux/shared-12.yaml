version: 1
name: shared-12
nodes: [r1, r2]
links:
  - {from: r1, to: r2, capacity: 30Mbps, delay: 6.86ms, buffer: 50ms}
flows:
  - {name: voice1, from: r1, to: r2, path: [r1, r2], type: udp, count: 10, rate: 80kbps, packet_size: 200, arrivals: constant}
  - {name: web2, from: r1, to: r2, path: [r1, r2], type: transfers, rate: 12.94Mbps, peak_rate: 6.142Mbps, mean_size: 402kB}
  - {name: tcp3, from: r1, to: r2, path: [r1, r2], type: tcp, count: 8, congestion_control: cubic, extra_rtt: 4.11ms}
