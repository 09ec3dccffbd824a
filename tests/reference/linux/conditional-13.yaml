version: 1
name: conditional-13
qos:
  edge:
    queues:
      - {name: capped, classes: [capped], priority: 1, police_when: congested, police: 30%}
      - {name: default, weight: 50}
nodes: [r1, r2]
links:
  - {from: r1, to: r2, capacity: 50Mbps, delay: 13.8ms, buffer: 25ms, qos: edge}
flows:
  - {name: voice1, from: r1, to: r2, path: [r1, r2], class: capped, type: udp, count: 10, rate: 80kbps, packet_size: 200, arrivals: constant}
  - {name: web2, from: r1, to: r2, path: [r1, r2], class: capped, type: transfers, rate: 8.951Mbps, peak_rate: 8.436Mbps, mean_size: 119kB}
  - {name: tcp3, from: r1, to: r2, path: [r1, r2], type: tcp, count: 10, congestion_control: cubic, extra_rtt: 44.2ms}
