version: 1
name: shape-52
qos:
  edge:
    queues:
      - {name: capped, classes: [capped], weight: 50, shape: 20%}
      - {name: default, weight: 50}
nodes: [r1, r2]
links:
  - {from: r1, to: r2, capacity: 20Mbps, delay: 21.2ms, buffer: 15ms, qos: edge}
flows:
  - {name: voice1, from: r1, to: r2, path: [r1, r2], class: capped, type: udp, count: 10, rate: 80kbps, packet_size: 200, arrivals: constant}
  - {name: tcp2, from: r1, to: r2, path: [r1, r2], class: capped, type: tcp, count: 15, congestion_control: cubic, extra_rtt: 4.98ms}
  - {name: tcp3, from: r1, to: r2, path: [r1, r2], type: tcp, count: 7, congestion_control: cubic, extra_rtt: 34.5ms}
