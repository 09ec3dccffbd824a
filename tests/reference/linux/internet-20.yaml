version: 1
name: internet-20
nodes: [r1, r2]
links:
  - {from: r1, to: r2, capacity: 50Mbps, delay: 17.6ms, buffer: 25ms}
flows:
  - {name: voice1, from: r1, to: r2, path: [r1, r2], type: udp, count: 10, rate: 80kbps, packet_size: 200, arrivals: constant}
  - {name: web2, from: r1, to: r2, path: [r1, r2], type: transfers, rate: 14.24Mbps, peak_rate: 8.527Mbps, mean_size: 481kB}
  - {name: web3, from: r1, to: r2, path: [r1, r2], type: transfers, rate: 16.34Mbps, peak_rate: 7.033Mbps, mean_size: 122kB}
