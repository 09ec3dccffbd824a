version: 1
name: internet-14
nodes: [r1, r2]
links:
  - {from: r1, to: r2, capacity: 30Mbps, delay: 23.5ms, buffer: 100ms}
flows:
  - {name: voice1, from: r1, to: r2, path: [r1, r2], type: udp, count: 10, rate: 80kbps, packet_size: 200, arrivals: constant}
  - {name: web2, from: r1, to: r2, path: [r1, r2], type: transfers, rate: 8.833Mbps, peak_rate: 3.8Mbps, mean_size: 632kB}
  - {name: web3, from: r1, to: r2, path: [r1, r2], type: transfers, rate: 13.94Mbps, peak_rate: 3.837Mbps, mean_size: 118kB}
