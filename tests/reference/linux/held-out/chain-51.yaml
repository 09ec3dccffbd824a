version: 1
name: chain-51
nodes: [r1, r2, r3, r4, r5, r6]
links:
  - {from: r1, to: r2, capacity: 10Mbps, delay: 3.06ms, buffer: 20ms}
  - {from: r2, to: r3, capacity: 10Mbps, delay: 2.16ms, buffer: 20ms}
  - {from: r3, to: r4, capacity: 10Mbps, delay: 6.01ms, buffer: 20ms}
  - {from: r4, to: r5, capacity: 10Mbps, delay: 1.12ms, buffer: 20ms}
  - {from: r5, to: r6, capacity: 10Mbps, delay: 1.62ms, buffer: 20ms}
flows:
  - {name: voice1, from: r1, to: r6, path: [r1, r2, r3, r4, r5, r6], type: udp, count: 10, rate: 80kbps, packet_size: 200, arrivals: constant}
  - {name: tcp2, from: r1, to: r6, path: [r1, r2, r3, r4, r5, r6], type: tcp, count: 8, congestion_control: cubic, extra_rtt: 17.4ms}
  - {name: tcp3, from: r1, to: r3, path: [r1, r2, r3], type: tcp, count: 5, congestion_control: cubic, extra_rtt: 41.9ms}
  - {name: tcp4, from: r1, to: r2, path: [r1, r2], type: tcp, count: 8, congestion_control: cubic, extra_rtt: 5.66ms}
  - {name: tcp5, from: r2, to: r3, path: [r2, r3], type: tcp, count: 4, congestion_control: cubic, extra_rtt: 8.75ms}
  - {name: tcp6, from: r3, to: r4, path: [r3, r4], type: tcp, count: 2, congestion_control: cubic, extra_rtt: 4.53ms}
  - {name: tcp7, from: r4, to: r5, path: [r4, r5], type: tcp, count: 2, congestion_control: cubic, extra_rtt: 37ms}
  - {name: tcp8, from: r5, to: r6, path: [r5, r6], type: tcp, count: 2, congestion_control: cubic, extra_rtt: 59.9ms}
