version: 1
name: shared-13
nodes: [r1, r2]
links:
  - {from: r1, to: r2, capacity: 30Mbps, delay: 8.22ms, buffer: 50ms}
flows:
  - {name: voice1, from: r1, to: r2, path: [r1, r2], type: udp, count: 10, rate: 80kbps, packet_size: 200, arrivals: constant}
  - {name: web2, from: r1, to: r2, path: [r1, r2], type: transfers, rate: 20.37Mbps, peak_rate: 3.43Mbps, mean_size: 387kB}
  - {name: tcp3, from: r1, to: r2, path: [r1, r2], type: tcp, count: 2, congestion_control: cubic, extra_rtt: 34.9ms}
