apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources: [../../../server]
nameSuffix: -gateway
labels:
  - pairs: {app.kubernetes.io/component: gateway, motjuste/tier: gateway}
    includeSelectors: true
patches:
  - path: deployment.yaml
  - target: {kind: Service}
    patch: |
      - {op: remove, path: /spec/clusterIP}
