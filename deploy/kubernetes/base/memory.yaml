# One replica: live memories are one LMDB database on one volume.
apiVersion: apps/v1
kind: StatefulSet
metadata:
  name: motjuste-memory
spec:
  serviceName: motjuste-memory
  replicas: 1
  selector:
    matchLabels: {app.kubernetes.io/component: memory}
  template:
    metadata:
      labels: {app.kubernetes.io/component: memory, motjuste/tier: service}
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
      terminationGracePeriodSeconds: 35
      containers:
        - name: server
          image: motjuste
          args: [service, memory]
          envFrom:
            - configMapRef: {name: motjuste}
          env:
            - name: MOTJUSTE_TOKEN
              valueFrom:
                secretKeyRef: {name: motjuste, key: token}
          ports:
            - {name: http, containerPort: 8000}
          resources:
            requests: {cpu: 250m, memory: 512Mi}
            limits: {memory: 3Gi}
          startupProbe:
            httpGet: {path: /healthz, port: http}
            periodSeconds: 1
            failureThreshold: 120
          readinessProbe:
            httpGet: {path: /readyz, port: http}
            periodSeconds: 5
            timeoutSeconds: 5
          livenessProbe:
            httpGet: {path: /healthz, port: http}
            periodSeconds: 10
            timeoutSeconds: 5
          lifecycle:
            # Callers learn that a pod is leaving some seconds after it does.
            preStop:
              exec: {command: [sleep, "10"]}
          securityContext:
            readOnlyRootFilesystem: true
            allowPrivilegeEscalation: false
            capabilities: {drop: [ALL]}
          volumeMounts:
            - {name: tmp, mountPath: /tmp}
            - {name: data, mountPath: /data}
      volumes:
        - name: tmp
          emptyDir: {medium: Memory, sizeLimit: 128Mi}
  volumeClaimTemplates:
    - metadata:
        name: data
      spec:
        accessModes: [ReadWriteOnce]
        resources:
          requests: {storage: 20Gi}
---
apiVersion: v1
kind: Service
metadata:
  name: motjuste-memory
spec:
  clusterIP: None
  selector: {app.kubernetes.io/component: memory}
  ports:
    - {name: http, port: 8000}
