version: 1
name: shared-61
nodes: [r1, r2]
links:
  - {from: r1, to: r2, capacity: 30Mbps, delay: 16.5ms, buffer: 25ms}
flows:
  - {name: voice1, from: r1, to: r2, path: [r1, r2], type: udp, count: 10, rate: 80kbps, packet_size: 200, arrivals: constant}
  - {name: web2, from: r1, to: r2, path: [r1, r2], type: transfers, rate: 9.589Mbps, peak_rate: 1.354Mbps, mean_size: 235kB}
  - {name: tcp3, from: r1, to: r2, path: [r1, r2], type: tcp, count: 1, congestion_control: cubic, extra_rtt: 37.4ms}
