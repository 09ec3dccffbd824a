version: 1
name: wred-52
qos:
  edge:
    queues:
      - {name: default, wred: [{min: 15ms, max: 50ms, drop: 10%}]}
nodes: [r1, r2]
links:
  - {from: r1, to: r2, capacity: 50Mbps, delay: 6.78ms, buffer: 50ms, qos: edge}
flows:
  - {name: voice1, from: r1, to: r2, path: [r1, r2], type: udp, count: 10, rate: 80kbps, packet_size: 200, arrivals: constant}
  - {name: tcp2, from: r1, to: r2, path: [r1, r2], type: tcp, count: 3, congestion_control: cubic, extra_rtt: 15.2ms}
  - {name: tcp3, from: r1, to: r2, path: [r1, r2], class: excess, type: tcp, count: 9, congestion_control: cubic, extra_rtt: 20.5ms}
