version: 1
name: police-53
qos:
  edge:
    queues:
      - {name: capped, classes: [capped], weight: 50, police: 30%}
      - {name: default, weight: 50}
nodes: [r1, r2]
links:
  - {from: r1, to: r2, capacity: 20Mbps, delay: 7.62ms, buffer: 15ms, qos: edge}
flows:
  - {name: voice1, from: r1, to: r2, path: [r1, r2], class: capped, type: udp, count: 10, rate: 80kbps, packet_size: 200, arrivals: constant}
  - {name: web2, from: r1, to: r2, path: [r1, r2], class: capped, type: transfers, rate: 2.86Mbps, peak_rate: 2.308Mbps, mean_size: 376kB}
