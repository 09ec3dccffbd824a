version: 1
name: conditional-62
qos:
  edge:
    queues:
      - {name: capped, classes: [capped], priority: 1, police_when: congested, police: 50%}
      - {name: default, weight: 50}
nodes: [r1, r2]
links:
  - {from: r1, to: r2, capacity: 50Mbps, delay: 14.1ms, buffer: 50ms, qos: edge}
flows:
  - {name: voice1, from: r1, to: r2, path: [r1, r2], class: capped, type: udp, count: 10, rate: 80kbps, packet_size: 200, arrivals: constant}
  - {name: tcp2, from: r1, to: r2, path: [r1, r2], class: capped, type: tcp, count: 13, congestion_control: cubic, extra_rtt: 18.5ms}
