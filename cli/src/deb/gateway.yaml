# The gateway's file. /usr/share/ferrule/docs has the manual, and /usr/share/ferrule/examples more of these.
#   ferrule run /etc/ferrule/gateway.yaml --check
#   systemctl enable --now ferrule      # the first time; afterwards: systemctl reload ferrule
devices:
  # Put your own here. To try this one: ferrule simulate 'modbus://127.0.0.1:5020?schema=builtin:meter'
  - name: meter
    uri: modbus://127.0.0.1:5020?schema=builtin:meter
data: /var/lib/ferrule
http: { port: 8080 }
