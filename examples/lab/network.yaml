# A lab with two cells and three sites. Probes replace the delays between the sites.
name: lab
ranRttUs: 500
dataNetworkUs: 100
roles:
  psa: &function {cpu: 2, processingUs: 50}
  i-upf: *function
  mi-upf: *function
sites:
  - {id: edge-west, x: 0, y: 0, cpu: 16}
  - {id: hub, x: 6000, y: 1500, cpu: 16}
  - {id: edge-east, x: 12000, y: 0, cpu: 16}
cells:
  - {id: west, x: -500, y: 500, ncgi: 999-70-000000010}
  - {id: east, x: 12500, y: 500, ncgi: 999-70-000000020}
links:
  - {a: west, b: edge-west, delayUs: 15, mbps: 10000}
  - {a: east, b: edge-east, delayUs: 15, mbps: 10000}
  - {a: edge-west, b: hub, delayUs: 100, mbps: 10000}
  - {a: edge-east, b: hub, delayUs: 100, mbps: 10000}
