version: 1
name: shared-64
nodes: [r1, r2]
links:
  - {from: r1, to: r2, capacity: 20Mbps, delay: 18.8ms, buffer: 100ms}
flows:
  - {name: voice1, from: r1, to: r2, path: [r1, r2], type: udp, count: 10, rate: 80kbps, packet_size: 200, arrivals: constant}
  - {name: web2, from: r1, to: r2, path: [r1, r2], type: transfers, rate: 7.621Mbps, peak_rate: 0.8152Mbps, mean_size: 149kB}
  - {name: tcp3, from: r1, to: r2, path: [r1, r2], type: tcp, count: 3, congestion_control: cubic, extra_rtt: 18.8ms}
