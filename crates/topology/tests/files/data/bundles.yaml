version: 1
name: bundles
nodes: [a, b]
links:
  - {from: a, to: b, from_interface: Bundle-Ether1, to_interface: ae0.0, capacity: 40Gbps, members: 4, min_members: 3}
