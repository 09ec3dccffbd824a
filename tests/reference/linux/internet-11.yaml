version: 1
name: internet-11
nodes: [r1, r2]
links:
  - {from: r1, to: r2, capacity: 100Mbps, delay: 16.2ms, buffer: 100ms}
flows:
  - {name: voice1, from: r1, to: r2, path: [r1, r2], type: udp, count: 10, rate: 80kbps, packet_size: 200, arrivals: constant}
  - {name: web2, from: r1, to: r2, path: [r1, r2], type: transfers, rate: 42.75Mbps, peak_rate: 15.85Mbps, mean_size: 537kB}
  - {name: web3, from: r1, to: r2, path: [r1, r2], type: transfers, rate: 27.35Mbps, peak_rate: 22.62Mbps, mean_size: 600kB}
