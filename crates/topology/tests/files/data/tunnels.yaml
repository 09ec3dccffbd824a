version: 1
name: tunnels
nodes: [a, b, c, {name: d, overload: true}]
links:
  - {from: a, to: b, capacity: 1Gbps, te_metric: 5, reservable: 80%, ti_lfa: node, affinities: [gold, land], reverse: {te_metric: default, reservable: 2Gbps, rsvp: false, ti_lfa: none}}
  - {from: b, to: c, capacity: 1Gbps, affinities: [sea]}
  - {name: direct, from: c, to: a, capacity: 1Gbps, reservable: 0%}
  - {from: c, to: d, capacity: 1Gbps}
tunnels:
  - {name: east, from: a, to: c, classes: [voice], bandwidth: 100Mbps, count: 2, setup_priority: 3, hold_priority: 0, path: [a, b, c], protection: node, reoptimize: true, shortcut: true, metric: 7, advertise_metric: true}
  - {from: a, to: d, bandwidth: auto, via: [b], metric_type: igp, include_any: [gold, sea], include_all: [land], exclude: [sea]}
  - {mesh: all, bandwidth: auto}
  - {name: fast, mesh: [c, a], classes: [voice], type: sr, metric_type: delay}
  - {from: b, to: c, segments: [a, {link: direct}]}
  - {from: b, to: d, segment_lists: [{segments: [], weight: 3}, {segments: [{link: a-b}], weight: 0.5}]}
flows:
  - {from: a, to: c, class: voice, rate: 10Mbps}
