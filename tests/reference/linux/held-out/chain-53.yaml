version: 1
name: chain-53
nodes: [r1, r2, r3, r4]
links:
  - {from: r1, to: r2, capacity: 20Mbps, delay: 1.1ms, buffer: 50ms}
  - {from: r2, to: r3, capacity: 20Mbps, delay: 4.18ms, buffer: 50ms}
  - {from: r3, to: r4, capacity: 20Mbps, delay: 4.8ms, buffer: 50ms}
flows:
  - {name: voice1, from: r1, to: r4, path: [r1, r2, r3, r4], type: udp, count: 10, rate: 80kbps, packet_size: 200, arrivals: constant}
  - {name: tcp2, from: r1, to: r4, path: [r1, r2, r3, r4], type: tcp, count: 2, congestion_control: cubic, extra_rtt: 20.8ms}
  - {name: tcp3, from: r1, to: r3, path: [r1, r2, r3], type: tcp, count: 6, congestion_control: cubic, extra_rtt: 52ms}
  - {name: tcp4, from: r1, to: r2, path: [r1, r2], type: tcp, count: 6, congestion_control: cubic, extra_rtt: 17.7ms}
  - {name: tcp5, from: r2, to: r3, path: [r2, r3], type: tcp, count: 8, congestion_control: cubic, extra_rtt: 9.41ms}
  - {name: tcp6, from: r3, to: r4, path: [r3, r4], type: tcp, count: 2, congestion_control: cubic, extra_rtt: 32ms}
