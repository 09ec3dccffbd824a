version: 1
name: internet-13
nodes: [r1, r2]
links:
  - {from: r1, to: r2, capacity: 50Mbps, delay: 10.4ms, buffer: 25ms}
flows:
  - {name: voice1, from: r1, to: r2, path: [r1, r2], type: udp, count: 10, rate: 80kbps, packet_size: 200, arrivals: constant}
  - {name: web2, from: r1, to: r2, path: [r1, r2], type: transfers, rate: 21.67Mbps, peak_rate: 9.802Mbps, mean_size: 157kB}
  - {name: web3, from: r1, to: r2, path: [r1, r2], type: transfers, rate: 19.44Mbps, peak_rate: 10.94Mbps, mean_size: 355kB}
