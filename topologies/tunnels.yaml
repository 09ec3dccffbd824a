# A backbone of 10 cities with RSVP-TE and segment routing. The cities and their coordinates are real;
# the links and all the traffic are synthetic.
#
# A mesh of LSPs joins the five core routers, and voice takes the paths of least delay. Video from
# Madrid misses its SLA: the IGP sends it over the one thin link, where its queue has too little weight.
#
#   flowplan routes tunnels.yaml --from paris                          each tunnel's path and traffic
#   flowplan solve tunnels.yaml --fail-link paris-frankfurt --fast-reroute   the moments after a failure
#   flowplan optimize tunnels.yaml --change segments --out tuned.yaml  mend it by steering
#   flowplan optimize tunnels.yaml --change queues --out tuned.yaml    or by the queues alone
version: 1
name: tunnels

defaults:
  link: {qos: core, reservable: 80%, ti_lfa: node}

qos:
  core:
    queues:
      - {name: realtime, classes: [voice], priority: 1, police: 20%}
      - {name: video, classes: [video], weight: 20}
      - {name: default, weight: 80}

sla:
  voice: {loss: 0.1%, delay: 20ms}
  video: {loss: 0.1%, delay: 25ms}
  default: {loss: 1%}

nodes:
  - {name: amsterdam, lat: 52.37, lon: 4.90}
  - {name: frankfurt, lat: 50.11, lon: 8.68}
  - {name: london, lat: 51.51, lon: -0.13}
  - {name: milan, lat: 45.46, lon: 9.19}
  - {name: paris, lat: 48.86, lon: 2.35}
  - {name: barcelona, lat: 41.39, lon: 2.17}
  - {name: berlin, lat: 52.52, lon: 13.40}
  - {name: madrid, lat: 40.42, lon: -3.70}
  - {name: marseille, lat: 43.30, lon: 5.37}
  - {name: vienna, lat: 48.21, lon: 16.37}

links:
  - {from: london, to: amsterdam, capacity: 100Gbps, metric: 10, affinities: [subsea]}
  - {from: london, to: paris, capacity: 100Gbps, metric: 10, affinities: [subsea]}
  - {from: amsterdam, to: frankfurt, capacity: 100Gbps, metric: 10}
  - {from: amsterdam, to: paris, capacity: 100Gbps, metric: 15}
  - {from: paris, to: frankfurt, capacity: 100Gbps, metric: 10}
  - {from: frankfurt, to: milan, capacity: 100Gbps, metric: 10}
  - {from: paris, to: milan, capacity: 100Gbps, metric: 15}
  - {from: amsterdam, to: berlin, capacity: 40Gbps, metric: 20}
  - {from: frankfurt, to: berlin, capacity: 40Gbps, metric: 20}
  - {from: frankfurt, to: vienna, capacity: 40Gbps, metric: 20}
  - {from: milan, to: vienna, capacity: 40Gbps, metric: 20}
  - {from: paris, to: marseille, capacity: 40Gbps, metric: 20}
  - {from: milan, to: marseille, capacity: 40Gbps, metric: 20}
  - {from: marseille, to: barcelona, capacity: 40Gbps, metric: 20}
  - {from: barcelona, to: madrid, capacity: 40Gbps, metric: 20}
  - {from: madrid, to: paris, capacity: 10Gbps, metric: 30}

tunnels:
  # Replication has a fixed reservation, goes first, and keeps off the subsea cables.
  - {name: replication, from: paris, to: frankfurt, classes: [storage], bandwidth: 45Gbps, setup_priority: 3, exclude: [subsea], protection: link}
  # Each of these reserves the demand between its ends, and takes transit traffic too.
  - {name: core, mesh: [amsterdam, frankfurt, london, milan, paris], bandwidth: auto, shortcut: true, protection: node}
  - {name: voice, mesh: [london, madrid, milan, vienna], type: sr, classes: [voice], metric_type: delay}

flows:
  - {name: replication, from: paris, to: frankfurt, class: storage, rate: 42Gbps}
  - {from: paris, to: frankfurt, rate: 38Gbps}
  - {from: frankfurt, to: paris, rate: 35Gbps}
  - {from: london, to: frankfurt, rate: 18Gbps}
  - {from: frankfurt, to: london, rate: 30Gbps}
  - {from: amsterdam, to: milan, rate: 8Gbps}
  - {from: milan, to: london, rate: 15Gbps}
  - {from: frankfurt, to: berlin, rate: 16Gbps}
  - {from: amsterdam, to: vienna, rate: 6Gbps}
  - {from: paris, to: barcelona, rate: 12Gbps}
  - {from: paris, to: madrid, rate: 4Gbps}
  - {from: madrid, to: london, rate: 2Gbps}
  - {from: madrid, to: frankfurt, rate: 2.5Gbps}
  - {name: backups, from: madrid, to: paris, type: tcp, count: 40, sla: {throughput: 500Mbps}}
  - {name: video-paris, from: madrid, to: paris, class: video, rate: 2Gbps, packet_size: 1300}
  - {name: video-milan, from: madrid, to: milan, class: video, rate: 1.5Gbps, packet_size: 1300}
  - {name: video-berlin, from: london, to: berlin, class: video, rate: 4Gbps, packet_size: 1300}
  - {name: calls-london, from: madrid, to: london, class: voice, codec: g711, count: 3000}
  - {name: calls-vienna, from: madrid, to: vienna, class: voice, codec: g711, count: 2000}
  - {name: calls-milan, from: london, to: milan, class: voice, codec: g711, count: 5000}
