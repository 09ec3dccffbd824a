version: 1
name: internet-52
nodes: [r1, r2]
links:
  - {from: r1, to: r2, capacity: 30Mbps, delay: 6.55ms, buffer: 10ms}
flows:
  - {name: voice1, from: r1, to: r2, path: [r1, r2], type: udp, count: 10, rate: 80kbps, packet_size: 200, arrivals: constant}
  - {name: web2, from: r1, to: r2, path: [r1, r2], type: transfers, rate: 12.75Mbps, peak_rate: 1.34Mbps, mean_size: 220kB}
  - {name: web3, from: r1, to: r2, path: [r1, r2], type: transfers, rate: 9.532Mbps, peak_rate: 4.657Mbps, mean_size: 118kB}
