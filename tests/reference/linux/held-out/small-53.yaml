version: 1
name: small-53
nodes: [r1, r2]
links:
  - {from: r1, to: r2, capacity: 50Mbps, delay: 10.3ms, buffer: 25ms}
flows:
  - {name: voice1, from: r1, to: r2, path: [r1, r2], type: udp, count: 10, rate: 80kbps, packet_size: 200, arrivals: constant}
  - {name: udp2, from: r1, to: r2, path: [r1, r2], type: udp, rate: 2500kbps, packet_size: 1200}
  - {name: tcp3, from: r1, to: r2, path: [r1, r2], type: tcp, count: 4, congestion_control: cubic, extra_rtt: 7.06ms}
  - {name: tcp4, from: r1, to: r2, path: [r1, r2], type: tcp, count: 3, congestion_control: cubic, extra_rtt: 49.6ms}
