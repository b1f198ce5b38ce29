# A lab network for a free5GC core with four simulated cells, one in each tracking area.
# The cell ids are the NrCellId values of the AMF's location reports. The sites and delays are an example.
#
#   reanchor import --network examples/free5gc-lab.yaml --trace locations.csv --out lab
name: free5gc-lab
ranRttUs: 500
dataNetworkUs: 100
roles:
  psa: &function {cpu: 2, processingUs: 50}
  i-upf: *function
  mi-upf: *function
sites:
  - {id: edge-west, x: 1500, y: 0, cpu: 16}
  - {id: hub, x: 7500, y: 1500, cpu: 16}
  - {id: edge-east, x: 13500, y: 0, cpu: 16}
cells:
  - {id: "000000030", x: 0, y: 0}
  - {id: "000000040", x: 3000, y: 0}
  - {id: "000000050", x: 12000, y: 0}
  - {id: "000000060", x: 15000, y: 0}
links:
  - {a: "000000030", b: edge-west, delayUs: 15, mbps: 10000}
  - {a: "000000040", b: edge-west, delayUs: 15, mbps: 10000}
  - {a: "000000050", b: edge-east, delayUs: 15, mbps: 10000}
  - {a: "000000060", b: edge-east, delayUs: 15, mbps: 10000}
  - {a: edge-west, b: hub, delayUs: 48, mbps: 10000}
  - {a: edge-east, b: hub, delayUs: 48, mbps: 10000}
