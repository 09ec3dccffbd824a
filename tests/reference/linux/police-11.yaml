version: 1
name: police-11
qos:
  edge:
    queues:
      - {name: capped, classes: [capped], weight: 50, police: 50%}
      - {name: default, weight: 50}
nodes: [r1, r2]
links:
  - {from: r1, to: r2, capacity: 20Mbps, delay: 17.5ms, buffer: 50ms, qos: edge}
flows:
  - {name: voice1, from: r1, to: r2, path: [r1, r2], class: capped, type: udp, count: 10, rate: 80kbps, packet_size: 200, arrivals: constant}
  - {name: tcp2, from: r1, to: r2, path: [r1, r2], class: capped, type: tcp, count: 13, congestion_control: cubic, extra_rtt: 12.1ms}
  - {name: tcp3, from: r1, to: r2, path: [r1, r2], type: tcp, count: 10, congestion_control: cubic, extra_rtt: 43.7ms}
