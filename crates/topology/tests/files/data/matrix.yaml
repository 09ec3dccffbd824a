# A matrix that stands for Internet traffic. Never edit this file.
version: 1
matrix: internet
links: [{from: a, to: b, capacity: 1Gbps}]
flows: [{from: a, to: b, rate: 300Mbps}]
