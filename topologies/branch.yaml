# A branch office that buys 55 Mbit/s on a 1 Gbit/s Ethernet port. The traffic is synthetic.
#
#   flowplan compare topologies/branch.yaml --qos policed --qos shaped
version: 1
name: branch

qos:
  # Without a shaper the port never queues, so its policy does nothing. The provider's policer
  # drops the excess, whatever its class.
  policed:
    queues:
      - {name: default, police: 55Mbps, burst: 10ms}

  # A parent shaper keeps the queue on the customer's router. Percentages refer to its rate.
  shaped:
    shape: 55Mbps
    queues:
      - {name: realtime, classes: [voice], priority: 1, police: 20%, police_when: congested}
      - {name: meetings, classes: [video], weight: 40}
      - {name: backup, classes: [backup], weight: 5, shape: 30%}
      - {name: default, weight: 55}

sla:
  voice: {loss: 0.1%, delay: 20ms, mos: 4}
  video: {loss: 0.5%, delay: 50ms}
  default: {transfer_rate: 5Mbps}

links:
  # The service counts each packet's Ethernet header and checksum.
  - {name: access, from: datacentre, to: branch, capacity: 1Gbps, delay: 6ms, buffer: 30ms, overhead: 18, qos: shaped}

flows:
  - {name: phones, from: datacentre, to: branch, class: voice, codec: g711, count: 30}
  - {name: meetings, from: datacentre, to: branch, class: video, count: 8, rate: 1.5Mbps, packet_size: 1200, arrivals: constant, on_time: 20ms, off_time: 13ms}
  - {name: web, from: datacentre, to: branch, type: transfers, rate: 20Mbps, peak_rate: 20Mbps, mean_size: 300kB}
  - {name: backup, from: datacentre, to: branch, class: backup, type: tcp, count: 8}
