apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources: [../../../server]
nameSuffix: -bigrams
labels:
  - pairs: {app.kubernetes.io/component: bigrams, motjuste/tier: service}
    includeSelectors: true
