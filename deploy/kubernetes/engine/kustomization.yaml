# The base, with the translation engine. The image needs the `engine` extra. See docs/engine.md.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources: [../base, service, network.yaml]
labels:
  - pairs: {app.kubernetes.io/name: motjuste}
    includeSelectors: true
configMapGenerator:
  - name: motjuste
    behavior: merge
    literals:
      - MOTJUSTE_ENGINE_URL=motjuste-engine:8000
      - MOTJUSTE_ENGINES=en-de=google-t5/t5-small
