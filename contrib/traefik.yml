# Dynamic configuration, for Traefik's file provider.
http:
  routers:
    shop:
      rule: PathPrefix(`/`)
      middlewares: [scopewright, drop-token]
      service: shop
  middlewares:
    scopewright:
      forwardAuth:
        address: http://127.0.0.1:3000/api/v1/forward-auth/shop
        # With true, a proxy in front could let a client choose X-Forwarded-Uri.
        trustForwardHeader: false
        authResponseHeadersRegex: ^X-Scopewright-
    drop-token:
      headers:
        customRequestHeaders:
          Authorization: ""
          Private-Token: ""
  services:
    shop:
      loadBalancer:
        servers:
          - url: http://127.0.0.1:9000
