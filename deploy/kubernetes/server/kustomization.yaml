# One stateless server. Each folder under ../base/services names a copy of it.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources: [server.yaml]
