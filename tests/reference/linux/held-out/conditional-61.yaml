version: 1
name: conditional-61
qos:
  edge:
    queues:
      - {name: capped, classes: [capped], priority: 1, police_when: congested, police: 50%}
      - {name: default, weight: 50}
nodes: [r1, r2]
links:
  - {from: r1, to: r2, capacity: 50Mbps, delay: 3.7ms, buffer: 50ms, qos: edge}
flows:
  - {name: voice1, from: r1, to: r2, path: [r1, r2], class: capped, type: udp, count: 10, rate: 80kbps, packet_size: 200, arrivals: constant}
  - {name: tcp2, from: r1, to: r2, path: [r1, r2], class: capped, type: tcp, count: 6, congestion_control: cubic, extra_rtt: 34.1ms}
  - {name: tcp3, from: r1, to: r2, path: [r1, r2], type: tcp, count: 12, congestion_control: cubic, extra_rtt: 31.7ms}
