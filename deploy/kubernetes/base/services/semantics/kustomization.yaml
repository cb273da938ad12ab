apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources: [../../../server]
nameSuffix: -semantics
labels:
  - pairs: {app.kubernetes.io/component: semantics, motjuste/tier: service}
    includeSelectors: true
