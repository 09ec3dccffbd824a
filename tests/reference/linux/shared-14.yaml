version: 1
name: shared-14
nodes: [r1, r2]
links:
  - {from: r1, to: r2, capacity: 30Mbps, delay: 7.36ms, buffer: 25ms}
flows:
  - {name: voice1, from: r1, to: r2, path: [r1, r2], type: udp, count: 10, rate: 80kbps, packet_size: 200, arrivals: constant}
  - {name: web2, from: r1, to: r2, path: [r1, r2], type: transfers, rate: 15.55Mbps, peak_rate: 1.367Mbps, mean_size: 168kB}
  - {name: tcp3, from: r1, to: r2, path: [r1, r2], type: tcp, count: 6, congestion_control: cubic, extra_rtt: 10ms}
