# What 'reanchor connect' watches. Each part is optional, and the lines that start with # show more settings.
# name: connect        # a second connector needs another
# interval: 5s

prometheus:
  url: http://127.0.0.1:9090
  # tokenFile: prometheus.token
  # caFile: ca.pem
  # changeAfter: 30s

# The metrics ports of Open5GS's own configuration.
open5gs:
  amf: http://127.0.0.5:9090
  smf: http://127.0.0.4:9090

# In place of open5gs, for a core that sends notifications.
# subscriptions:
#   amf: http://127.0.0.5:8080
#   smf: {url: "http://127.0.0.4:8080", http2: false}
#   console: http://127.0.0.1:8080
#   renew: 30s

# The UPFs that already run, with their N3 addresses.
upfs:
  - {id: upf-west, site: edge-west, address: 127.0.0.7}
  - {id: upf-east, site: edge-east, address: 127.0.0.8}
