version: 1
name: shared-62
nodes: [r1, r2]
links:
  - {from: r1, to: r2, capacity: 20Mbps, delay: 9.15ms, buffer: 25ms}
flows:
  - {name: voice1, from: r1, to: r2, path: [r1, r2], type: udp, count: 10, rate: 80kbps, packet_size: 200, arrivals: constant}
  - {name: web2, from: r1, to: r2, path: [r1, r2], type: transfers, rate: 6.694Mbps, peak_rate: 3.725Mbps, mean_size: 136kB}
  - {name: tcp3, from: r1, to: r2, path: [r1, r2], type: tcp, count: 7, congestion_control: cubic, extra_rtt: 53.4ms}
