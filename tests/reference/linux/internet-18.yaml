version: 1
name: internet-18
nodes: [r1, r2]
links:
  - {from: r1, to: r2, capacity: 50Mbps, delay: 9.96ms, buffer: 100ms}
flows:
  - {name: voice1, from: r1, to: r2, path: [r1, r2], type: udp, count: 10, rate: 80kbps, packet_size: 200, arrivals: constant}
  - {name: web2, from: r1, to: r2, path: [r1, r2], type: transfers, rate: 22.65Mbps, peak_rate: 15.83Mbps, mean_size: 477kB}
  - {name: web3, from: r1, to: r2, path: [r1, r2], type: transfers, rate: 16.82Mbps, peak_rate: 1.677Mbps, mean_size: 222kB}
