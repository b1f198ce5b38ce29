# What a PDU session asks of the network, by its DNN and slice. The first row that matches counts.
# A row matches anything for a field that it leaves out, and a session that no row matches is left alone.
services:
  - {dnn: v2x, sst: 2, chain: direct, cpu: 0.05, mbps: 10, latencyUs: 950}
  - {dnn: factory, sst: 2, sd: "0000a1", chain: branched, cpu: 0.1, mbps: 50, latencyUs: 1200}
  - {dnn: internet, chain: relayed, cpu: 0.05, mbps: 20, latencyUs: 5000}
