# What 'reanchor connect' watches. Each part is optional.
prometheus: http://127.0.0.1:9090

# The metrics ports of Open5GS's own configuration.
open5gs:
  amf: http://127.0.0.5:9090
  smf: http://127.0.0.4:9090

# The UPFs that already run, with their N3 addresses.
upfs:
  - {id: upf-west, site: edge-west, address: 127.0.0.7}
