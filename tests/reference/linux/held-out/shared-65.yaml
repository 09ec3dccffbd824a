version: 1
name: shared-65
nodes: [r1, r2]
links:
  - {from: r1, to: r2, capacity: 20Mbps, delay: 7.71ms, buffer: 25ms}
flows:
  - {name: voice1, from: r1, to: r2, path: [r1, r2], type: udp, count: 10, rate: 80kbps, packet_size: 200, arrivals: constant}
  - {name: web2, from: r1, to: r2, path: [r1, r2], type: transfers, rate: 7.772Mbps, peak_rate: 2.566Mbps, mean_size: 260kB}
  - {name: tcp3, from: r1, to: r2, path: [r1, r2], type: tcp, count: 4, congestion_control: cubic, extra_rtt: 14.6ms}
