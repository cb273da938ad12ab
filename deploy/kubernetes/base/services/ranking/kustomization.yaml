apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources: [../../../server]
nameSuffix: -ranking
labels:
  - pairs: {app.kubernetes.io/component: ranking, motjuste/tier: service}
    includeSelectors: true
