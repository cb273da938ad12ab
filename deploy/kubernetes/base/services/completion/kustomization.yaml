apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources: [../../../server]
nameSuffix: -completion
labels:
  - pairs: {app.kubernetes.io/component: completion, motjuste/tier: service}
    includeSelectors: true
