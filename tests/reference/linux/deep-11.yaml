version: 1
name: deep-11
nodes: [r1, r2]
links:
  - {from: r1, to: r2, capacity: 10Mbps, delay: 11.7ms, buffer: 1000ms}
flows:
  - {name: voice1, from: r1, to: r2, path: [r1, r2], type: udp, count: 10, rate: 80kbps, packet_size: 200, arrivals: constant}
  - {name: tcp2, from: r1, to: r2, path: [r1, r2], type: tcp, count: 1, congestion_control: cubic, extra_rtt: 9.82ms}
  - {name: tcp3, from: r1, to: r2, path: [r1, r2], type: tcp, count: 4, congestion_control: cubic, extra_rtt: 26.3ms}
