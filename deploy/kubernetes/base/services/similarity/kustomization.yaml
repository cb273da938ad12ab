apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources: [../../../server]
nameSuffix: -similarity
labels:
  - pairs: {app.kubernetes.io/component: similarity, motjuste/tier: service}
    includeSelectors: true
