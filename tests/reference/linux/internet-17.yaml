version: 1
name: internet-17
nodes: [r1, r2]
links:
  - {from: r1, to: r2, capacity: 100Mbps, delay: 16ms, buffer: 10ms}
flows:
  - {name: voice1, from: r1, to: r2, path: [r1, r2], type: udp, count: 10, rate: 80kbps, packet_size: 200, arrivals: constant}
  - {name: web2, from: r1, to: r2, path: [r1, r2], type: transfers, rate: 40.72Mbps, peak_rate: 3.568Mbps, mean_size: 452kB}
  - {name: web3, from: r1, to: r2, path: [r1, r2], type: transfers, rate: 28.76Mbps, peak_rate: 18.56Mbps, mean_size: 585kB}
