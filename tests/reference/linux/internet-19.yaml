version: 1
name: internet-19
nodes: [r1, r2]
links:
  - {from: r1, to: r2, capacity: 100Mbps, delay: 8.48ms, buffer: 50ms}
flows:
  - {name: voice1, from: r1, to: r2, path: [r1, r2], type: udp, count: 10, rate: 80kbps, packet_size: 200, arrivals: constant}
  - {name: web2, from: r1, to: r2, path: [r1, r2], type: transfers, rate: 40.12Mbps, peak_rate: 5.263Mbps, mean_size: 516kB}
  - {name: web3, from: r1, to: r2, path: [r1, r2], type: transfers, rate: 48.34Mbps, peak_rate: 12.97Mbps, mean_size: 271kB}
