# Every key of shapers, policers, WRED, guarantees, lossy links and mixes of packets. Never edit this file.
version: 1
name: queues
defaults:
  link: {overhead: 24B}
  flow: {packet_size: imix}
qos:
  edge:
    shape: 55Mbps
    queues:
      - {name: voice, classes: [ef], priority: 1, police: 30%, burst: 200ms, police_when: congested}
      - {name: control, classes: [cs6], priority: 1, police: 1Mbps, burst: 15kB}
      - {name: video, classes: [af41], weight: 30, guarantee: 10Mbps, excess_priority: 1, shape: 40%}
      - name: default
        guarantee: 10%
        ecn: true
        wred:
          - {classes: [af13], min: 10ms, max: 25ms}
          - {min: 20, max: 64, drop: 5%}
links:
  - {from: a, to: b, capacity: 1Gbps, qos: edge, loss: 0.1%, reverse: {overhead: 38, loss: 0}}
flows:
  - {name: internet, from: a, to: b, rate: 10Mbps}
  - {name: game, from: a, to: b, class: af41, rate: 1Mbps, packet_size: [{size: 100, share: 3}, {size: 1.2kB}]}
  - {name: phone, from: a, to: b, class: ef, codec: g711}
  - {name: routing, from: a, to: b, class: cs6, rate: 10kbps, packet_size: 200}
  - {name: backup, from: a, to: b, class: "14", type: tcp, congestion_control: bbr}
