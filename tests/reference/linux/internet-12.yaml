version: 1
name: internet-12
nodes: [r1, r2, r3]
links:
  - {from: r1, to: r2, capacity: 30Mbps, delay: 6.14ms, buffer: 100ms}
  - {from: r2, to: r3, capacity: 30Mbps, delay: 10.9ms, buffer: 100ms}
flows:
  - {name: voice1, from: r1, to: r3, path: [r1, r2, r3], type: udp, count: 10, rate: 80kbps, packet_size: 200, arrivals: constant}
  - {name: web2, from: r1, to: r3, path: [r1, r2, r3], type: transfers, rate: 9.783Mbps, peak_rate: 2.605Mbps, mean_size: 109kB}
  - {name: web3, from: r1, to: r2, path: [r1, r2], type: transfers, rate: 9.593Mbps, peak_rate: 4.634Mbps, mean_size: 116kB}
  - {name: web4, from: r2, to: r3, path: [r2, r3], type: transfers, rate: 9.593Mbps, peak_rate: 2.604Mbps, mean_size: 138kB}
