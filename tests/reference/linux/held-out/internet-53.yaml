version: 1
name: internet-53
nodes: [r1, r2, r3]
links:
  - {from: r1, to: r2, capacity: 50Mbps, delay: 8.75ms, buffer: 10ms}
  - {from: r2, to: r3, capacity: 50Mbps, delay: 18ms, buffer: 10ms}
flows:
  - {name: voice1, from: r1, to: r3, path: [r1, r2, r3], type: udp, count: 10, rate: 80kbps, packet_size: 200, arrivals: constant}
  - {name: web2, from: r1, to: r3, path: [r1, r2, r3], type: transfers, rate: 11.87Mbps, peak_rate: 8.386Mbps, mean_size: 695kB}
  - {name: web3, from: r1, to: r2, path: [r1, r2], type: transfers, rate: 27.36Mbps, peak_rate: 11.25Mbps, mean_size: 292kB}
  - {name: web4, from: r2, to: r3, path: [r2, r3], type: transfers, rate: 27.36Mbps, peak_rate: 3.898Mbps, mean_size: 299kB}
