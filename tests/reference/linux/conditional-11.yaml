version: 1
name: conditional-11
qos:
  edge:
    queues:
      - {name: capped, classes: [capped], priority: 1, police_when: congested, police: 30%}
      - {name: default, weight: 50}
nodes: [r1, r2]
links:
  - {from: r1, to: r2, capacity: 20Mbps, delay: 3.54ms, buffer: 50ms, qos: edge}
flows:
  - {name: voice1, from: r1, to: r2, path: [r1, r2], class: capped, type: udp, count: 10, rate: 80kbps, packet_size: 200, arrivals: constant}
  - {name: video2, from: r1, to: r2, path: [r1, r2], class: capped, type: udp, count: 4, rate: 1.291Mbps, packet_size: 1200, arrivals: constant, on_time: 200ms, off_time: 200ms}
  - {name: tcp3, from: r1, to: r2, path: [r1, r2], type: tcp, count: 9, congestion_control: cubic, extra_rtt: 35.3ms}
