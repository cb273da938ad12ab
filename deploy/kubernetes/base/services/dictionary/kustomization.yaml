apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources: [../../../server]
nameSuffix: -dictionary
labels:
  - pairs: {app.kubernetes.io/component: dictionary, motjuste/tier: service}
    includeSelectors: true
