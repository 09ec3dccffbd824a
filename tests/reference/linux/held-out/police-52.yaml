version: 1
name: police-52
qos:
  edge:
    queues:
      - {name: capped, classes: [capped], weight: 50, police: 20%}
      - {name: default, weight: 50}
nodes: [r1, r2]
links:
  - {from: r1, to: r2, capacity: 20Mbps, delay: 11.1ms, buffer: 50ms, qos: edge}
flows:
  - {name: voice1, from: r1, to: r2, path: [r1, r2], class: capped, type: udp, count: 10, rate: 80kbps, packet_size: 200, arrivals: constant}
  - {name: tcp2, from: r1, to: r2, path: [r1, r2], class: capped, type: tcp, count: 10, congestion_control: cubic, extra_rtt: 8.66ms}
  - {name: tcp3, from: r1, to: r2, path: [r1, r2], type: tcp, count: 11, congestion_control: cubic, extra_rtt: 54.4ms}
