version: 1
name: police-13
qos:
  edge:
    queues:
      - {name: capped, classes: [capped], weight: 50, police: 50%}
      - {name: default, weight: 50}
nodes: [r1, r2]
links:
  - {from: r1, to: r2, capacity: 20Mbps, delay: 21.8ms, buffer: 15ms, qos: edge}
flows:
  - {name: voice1, from: r1, to: r2, path: [r1, r2], class: capped, type: udp, count: 10, rate: 80kbps, packet_size: 200, arrivals: constant}
  - {name: tcp2, from: r1, to: r2, path: [r1, r2], class: capped, type: tcp, count: 4, congestion_control: cubic, extra_rtt: 57.3ms}
