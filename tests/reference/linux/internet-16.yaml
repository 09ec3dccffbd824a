version: 1
name: internet-16
nodes: [r1, r2]
links:
  - {from: r1, to: r2, capacity: 50Mbps, delay: 5.91ms, buffer: 10ms}
flows:
  - {name: voice1, from: r1, to: r2, path: [r1, r2], type: udp, count: 10, rate: 80kbps, packet_size: 200, arrivals: constant}
  - {name: web2, from: r1, to: r2, path: [r1, r2], type: transfers, rate: 13.4Mbps, peak_rate: 10.57Mbps, mean_size: 299kB}
  - {name: web3, from: r1, to: r2, path: [r1, r2], type: transfers, rate: 26.02Mbps, peak_rate: 6.958Mbps, mean_size: 307kB}
