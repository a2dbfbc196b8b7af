# The gateway's file. /usr/share/ferrule/docs has the manual, and /usr/share/ferrule/examples more of these.
#   ferrule run /etc/ferrule/gateway.yaml --check
#   systemctl enable --now ferrule      # the first time; afterwards: systemctl reload ferrule
devices: []
#  - name: meter
#    uri: modbus://192.0.2.7?schema=builtin:eastron-sdm630
data: /var/lib/ferrule
http: { port: 8080 }
