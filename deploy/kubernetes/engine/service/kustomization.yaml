apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources: [../../server]
nameSuffix: -engine
labels:
  - pairs: {app.kubernetes.io/component: engine, motjuste/tier: service}
    includeSelectors: true
patches:
  - path: deployment.yaml
