# A carrier's eight classes (after RFC 4594) on a ring of 10 Gbit/s links. The traffic is synthetic.
#
#   flowplan compare topologies/carrier.yaml --qos tail-drop --qos wred --failures links
version: 1
name: carrier

defaults:
  link: {capacity: 10Gbps, delay: 2ms, buffer: 50ms, overhead: 38, qos: wred}

qos:
  tail-drop:
    queues:
      - &voice {name: voice, classes: [ef], priority: 1, police: 20%, burst: 5ms}
      - &control {name: control, classes: [cs6], guarantee: 2%}
      - &meetings {name: meetings, classes: [af41], guarantee: 15%, weight: 10}
      - &streaming {name: streaming, classes: [af31], guarantee: 15%, weight: 10, shape: 40%}
      # Customers' traffic within their contract is af21, and what exceeds it af22.
      - &business {name: business, classes: [af21, af22], guarantee: 20%, weight: 10}
      - &bulk {name: bulk, classes: [af11], weight: 10}
      - &scavenger {name: scavenger, classes: [cs1], weight: 1}
      - &default {name: default, weight: 60}

  # The same queues. WRED drops af22 before af21, and keeps the queue of bulk TCP short.
  wred:
    queues:
      - *voice
      - *control
      - *meetings
      - *streaming
      - <<: *business
        wred:
          - {classes: [af22], min: 1ms, max: 3ms, drop: 10%}
          - {min: 10ms, max: 20ms, drop: 10%}
      - <<: *bulk
        wred: [{min: 1ms, max: 5ms, drop: 10%}]
      - *scavenger
      - *default

sla:
  ef: {loss: 0.01%, delay: 15ms, jitter: 1ms}
  cs6: {loss: 0.01%}
  af41: {loss: 0.1%, delay: 20ms}
  af31: {loss: 0.1%}
  af21: {loss: 0.1%, delay: 25ms}
  af11: {delay: 100ms}
  default: {transfer_rate: 10Mbps}

links:
  - {from: core, to: north}
  - {from: north, to: south}
  - {from: south, to: core}

flows:
  - &ef {name: voice-north, from: core, to: north, class: ef, codec: g711, count: 3000}
  - &cs6 {name: routing-north, from: core, to: north, class: cs6, rate: 5Mbps, packet_size: 200}
  - &af41 {name: meetings-north, from: core, to: north, class: af41, count: 250, rate: 2Mbps, packet_size: 1200, arrivals: constant, on_time: 20ms, off_time: 13ms}
  - &af31 {name: tv-north, from: core, to: north, class: af31, count: 100, rate: 8Mbps, packet_size: 1350, arrivals: constant}
  - &af21 {name: contract-north, from: core, to: north, class: af21, rate: 900Mbps, packet_size: imix}
  - &af22 {name: excess-north, from: core, to: north, class: af22, rate: 700Mbps, packet_size: imix}
  - &af11 {name: replication-north, from: core, to: north, class: af11, type: tcp, count: 100}
  - &cs1 {name: updates-north, from: core, to: north, class: cs1, type: tcp, count: 20}
  - &web {name: internet-north, from: core, to: north, type: transfers, rate: 1.5Gbps, peak_rate: 50Mbps, mean_size: 500kB}
  - {<<: *ef, name: voice-south, to: south}
  - {<<: *cs6, name: routing-south, to: south}
  - {<<: *af41, name: meetings-south, to: south}
  - {<<: *af31, name: tv-south, to: south}
  - {<<: *af21, name: contract-south, to: south}
  - {<<: *af22, name: excess-south, to: south}
  - {<<: *af11, name: replication-south, to: south}
  - {<<: *cs1, name: updates-south, to: south}
  - {<<: *web, name: internet-south, to: south}
