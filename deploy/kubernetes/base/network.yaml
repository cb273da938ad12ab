# Nothing in, and only DNS out, but for what follows.
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: motjuste-default
spec:
  podSelector:
    matchLabels: {app.kubernetes.io/name: motjuste}
  policyTypes: [Ingress, Egress]
  egress:
    - ports: [{port: 53, protocol: UDP}, {port: 53, protocol: TCP}]
---
# The gateway takes requests from anywhere, and calls the services and Redis.
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: motjuste-gateway
spec:
  podSelector:
    matchLabels: {motjuste/tier: gateway}
  policyTypes: [Ingress, Egress]
  ingress:
    - ports: [{port: 8000}]
  egress:
    - to:
        - podSelector:
            matchLabels: {motjuste/tier: service}
      ports: [{port: 8000}]
    - to:
        - podSelector:
            matchLabels: {app.kubernetes.io/component: redis}
      ports: [{port: 6379}]
---
# Services hear the gateway, and metrics scrapers in a namespace labelled for it.
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: motjuste-services
spec:
  podSelector:
    matchLabels: {motjuste/tier: service}
  policyTypes: [Ingress]
  ingress:
    - from:
        - podSelector:
            matchLabels: {motjuste/tier: gateway}
        - namespaceSelector:
            matchLabels: {motjuste/scrapes: "true"}
      ports: [{port: 8000}]
---
# Redis hears the gateway alone.
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: motjuste-redis
spec:
  podSelector:
    matchLabels: {app.kubernetes.io/component: redis}
  policyTypes: [Ingress]
  ingress:
    - from:
        - podSelector:
            matchLabels: {motjuste/tier: gateway}
      ports: [{port: 6379}]
