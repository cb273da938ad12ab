# The engine fetches its models over HTTPS. For a chat endpoint on another port, add a rule.
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: motjuste-engine
spec:
  podSelector:
    matchLabels: {app.kubernetes.io/component: engine}
  policyTypes: [Egress]
  egress:
    - ports: [{port: 443}]
