# Every part sees the packs and the recipes at the same paths as the build Job: tasks pass paths, not data.
apiVersion: apps/v1
kind: Deployment
metadata:
  name: motjuste-dask-scheduler
spec:
  replicas: 1
  selector:
    matchLabels: {app.kubernetes.io/component: dask-scheduler}
  template:
    metadata:
      labels: {app.kubernetes.io/component: dask-scheduler, motjuste/tier: build}
    spec:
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
        - name: scheduler
          image: motjuste
          command: [dask, scheduler, --port, "8786", --no-dashboard]
          ports:
            - {name: dask, containerPort: 8786}
          resources:
            requests: {cpu: 250m, memory: 512Mi}
            limits: {memory: 1Gi}
          readinessProbe:
            tcpSocket: {port: dask}
          volumeMounts:
            - {name: tmp, mountPath: /tmp}
            - {name: packs, mountPath: /packs}
            - {name: recipes, mountPath: /recipes, readOnly: true}
          securityContext:
            readOnlyRootFilesystem: true
            allowPrivilegeEscalation: false
            capabilities: {drop: [ALL]}
      volumes:
        - name: tmp
          emptyDir: {}
        - name: packs
          persistentVolumeClaim: {claimName: motjuste-packs}
        - name: recipes
          persistentVolumeClaim: {claimName: motjuste-recipes, readOnly: true}
---
apiVersion: v1
kind: Service
metadata:
  name: motjuste-dask-scheduler
spec:
  selector: {app.kubernetes.io/component: dask-scheduler}
  ports:
    - {name: dask, port: 8786}
---
apiVersion: apps/v1
kind: Deployment
metadata:
  name: motjuste-dask-worker
spec:
  replicas: 4
  selector:
    matchLabels: {app.kubernetes.io/component: dask-worker}
  template:
    metadata:
      labels: {app.kubernetes.io/component: dask-worker, motjuste/tier: build}
    spec:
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
        - name: worker
          image: motjuste
          command: [dask, worker, "tcp://motjuste-dask-scheduler:8786"]
          # One thread a process, since a shard's work holds the interpreter.
          args: [--nthreads, "1", --memory-limit, 4GiB, --local-directory, /tmp, --no-dashboard]
          resources:
            requests: {cpu: "1", memory: 2Gi}
            limits: {memory: 4Gi}
          volumeMounts:
            - {name: tmp, mountPath: /tmp}
            - {name: packs, mountPath: /packs}
            - {name: recipes, mountPath: /recipes, readOnly: true}
          securityContext:
            readOnlyRootFilesystem: true
            allowPrivilegeEscalation: false
            capabilities: {drop: [ALL]}
      volumes:
        - name: tmp
          emptyDir: {}
        - name: packs
          persistentVolumeClaim: {claimName: motjuste-packs}
        - name: recipes
          persistentVolumeClaim: {claimName: motjuste-recipes, readOnly: true}
---
# A Dask cluster runs any code that it is sent, so only the build may reach it.
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: motjuste-dask
spec:
  podSelector:
    matchLabels: {app.kubernetes.io/name: motjuste, motjuste/tier: build}
  policyTypes: [Ingress, Egress]
  ingress:
    - from:
        - podSelector:
            matchLabels: {app.kubernetes.io/name: motjuste, motjuste/tier: build}
  egress:
    - to:
        - podSelector:
            matchLabels: {app.kubernetes.io/name: motjuste, motjuste/tier: build}
