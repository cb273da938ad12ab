apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources: [../../../server]
nameSuffix: -concordance
labels:
  - pairs: {app.kubernetes.io/component: concordance, motjuste/tier: service}
    includeSelectors: true
