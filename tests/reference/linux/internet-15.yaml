version: 1
name: internet-15
nodes: [r1, r2, r3]
links:
  - {from: r1, to: r2, capacity: 30Mbps, delay: 24.8ms, buffer: 50ms}
  - {from: r2, to: r3, capacity: 30Mbps, delay: 10.3ms, buffer: 50ms}
flows:
  - {name: voice1, from: r1, to: r3, path: [r1, r2, r3], type: udp, count: 10, rate: 80kbps, packet_size: 200, arrivals: constant}
  - {name: web2, from: r1, to: r3, path: [r1, r2, r3], type: transfers, rate: 12.07Mbps, peak_rate: 6.382Mbps, mean_size: 268kB}
  - {name: web3, from: r1, to: r2, path: [r1, r2], type: transfers, rate: 7.787Mbps, peak_rate: 7.551Mbps, mean_size: 203kB}
  - {name: web4, from: r2, to: r3, path: [r2, r3], type: transfers, rate: 7.787Mbps, peak_rate: 7.969Mbps, mean_size: 260kB}
