version: 1
name: shared-11
nodes: [r1, r2]
links:
  - {from: r1, to: r2, capacity: 20Mbps, delay: 20.2ms, buffer: 50ms}
flows:
  - {name: voice1, from: r1, to: r2, path: [r1, r2], type: udp, count: 10, rate: 80kbps, packet_size: 200, arrivals: constant}
  - {name: web2, from: r1, to: r2, path: [r1, r2], type: transfers, rate: 13.77Mbps, peak_rate: 1.281Mbps, mean_size: 92kB}
  - {name: tcp3, from: r1, to: r2, path: [r1, r2], type: tcp, count: 3, congestion_control: cubic, extra_rtt: 6.45ms}
