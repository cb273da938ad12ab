apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources: [../../../server]
nameSuffix: -terminology
labels:
  - pairs: {app.kubernetes.io/component: terminology, motjuste/tier: service}
    includeSelectors: true
