# Builds beside the live pack, then switches to it. To build again, delete the Job and apply again.
apiVersion: batch/v1
kind: Job
metadata:
  name: motjuste-build
spec:
  backoffLimit: 2
  template:
    metadata:
      labels: {app.kubernetes.io/component: build, motjuste/tier: build}
    spec:
      restartPolicy: Never
      automountServiceAccountToken: false
      enableServiceLinks: false
      securityContext:
        runAsNonRoot: true
        runAsUser: 10001
        runAsGroup: 10001
        fsGroup: 10001
        fsGroupChangePolicy: OnRootMismatch
        seccompProfile: {type: RuntimeDefault}
      containers:
        - name: build
          image: motjuste
          args: [build, /recipes/recipe.toml, --out, /packs]
          resources:
            requests: {cpu: "2", memory: 4Gi}
            limits: {memory: 6Gi}
          securityContext:
            readOnlyRootFilesystem: true
            allowPrivilegeEscalation: false
            capabilities: {drop: [ALL]}
          volumeMounts:
            - {name: tmp, mountPath: /tmp}
            - {name: packs, mountPath: /packs}
            - {name: recipes, mountPath: /recipes, readOnly: true}
      volumes:
        - name: tmp
          emptyDir: {}
        - name: packs
          persistentVolumeClaim: {claimName: motjuste-packs}
        - name: recipes
          persistentVolumeClaim: {claimName: motjuste-recipes, readOnly: true}
---
apiVersion: v1
kind: PersistentVolumeClaim
metadata:
  name: motjuste-packs
spec:
  accessModes: [ReadWriteMany]
  resources:
    requests: {storage: 20Gi}
---
# recipe.toml and the data that it names.
apiVersion: v1
kind: PersistentVolumeClaim
metadata:
  name: motjuste-recipes
spec:
  accessModes: [ReadWriteMany]
  resources:
    requests: {storage: 20Gi}
