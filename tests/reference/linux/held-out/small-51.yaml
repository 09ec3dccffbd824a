version: 1
name: small-51
nodes: [r1, r2]
links:
  - {from: r1, to: r2, capacity: 50Mbps, delay: 3.35ms, buffer: 25ms}
flows:
  - {name: voice1, from: r1, to: r2, path: [r1, r2], type: udp, count: 10, rate: 80kbps, packet_size: 200, arrivals: constant}
  - {name: udp2, from: r1, to: r2, path: [r1, r2], type: udp, rate: 2500kbps, packet_size: 1200}
  - {name: tcp3, from: r1, to: r2, path: [r1, r2], type: tcp, count: 1, congestion_control: cubic, extra_rtt: 29.8ms}
  - {name: tcp4, from: r1, to: r2, path: [r1, r2], type: tcp, count: 2, congestion_control: cubic, extra_rtt: 28.2ms}
