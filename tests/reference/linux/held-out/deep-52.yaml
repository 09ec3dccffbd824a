version: 1
name: deep-52
nodes: [r1, r2]
links:
  - {from: r1, to: r2, capacity: 50Mbps, delay: 3.4ms, buffer: 300ms}
flows:
  - {name: voice1, from: r1, to: r2, path: [r1, r2], type: udp, count: 10, rate: 80kbps, packet_size: 200, arrivals: constant}
  - {name: tcp2, from: r1, to: r2, path: [r1, r2], type: tcp, count: 3, congestion_control: cubic, extra_rtt: 29.4ms}
  - {name: tcp3, from: r1, to: r2, path: [r1, r2], type: tcp, count: 5, congestion_control: cubic, extra_rtt: 34.6ms}
