version: 1
name: internet-51
nodes: [r1, r2]
links:
  - {from: r1, to: r2, capacity: 100Mbps, delay: 6.31ms, buffer: 10ms}
flows:
  - {name: voice1, from: r1, to: r2, path: [r1, r2], type: udp, count: 10, rate: 80kbps, packet_size: 200, arrivals: constant}
  - {name: web2, from: r1, to: r2, path: [r1, r2], type: transfers, rate: 44.28Mbps, peak_rate: 4.443Mbps, mean_size: 156kB}
  - {name: web3, from: r1, to: r2, path: [r1, r2], type: transfers, rate: 36.97Mbps, peak_rate: 45.13Mbps, mean_size: 142kB}
