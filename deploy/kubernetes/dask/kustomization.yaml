# The base, with the build's shards run on a Dask cluster. The image needs the `dask` extra.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources: [../base, cluster.yaml]
labels:
  - pairs: {app.kubernetes.io/name: motjuste}
    includeSelectors: true
patches:
  - target: {kind: Job, name: motjuste-build}
    patch: |
      - {op: add, path: /spec/template/spec/containers/0/args/-, value: --scheduler}
      - {op: add, path: /spec/template/spec/containers/0/args/-, value: "tcp://motjuste-dask-scheduler:8786"}
