apiVersion: apps/v1
kind: Deployment
metadata:
  name: motjuste
spec:
  strategy:
    rollingUpdate: {maxUnavailable: 0}
  template:
    spec:
      automountServiceAccountToken: false
      # Or Kubernetes would set MOTJUSTE_* variables of its own, named after the Services.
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
          args: [service, $(ROLE)]
          envFrom:
            - configMapRef: {name: motjuste}
          env:
            - name: ROLE
              valueFrom:
                fieldRef: {fieldPath: "metadata.labels['app.kubernetes.io/component']"}
            - name: MOTJUSTE_TOKEN
              valueFrom:
                secretKeyRef: {name: motjuste, key: token}
          ports:
            - {name: http, containerPort: 8000}
          resources:
            requests: {cpu: 250m, memory: 256Mi}
            # Mapped pack files count as memory, but are given back under pressure.
            limits: {memory: 2Gi}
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
            - {name: packs, mountPath: /packs, readOnly: true}
      volumes:
        - name: tmp
          emptyDir: {medium: Memory, sizeLimit: 128Mi}
        - name: packs
          persistentVolumeClaim: {claimName: motjuste-packs, readOnly: true}
---
apiVersion: v1
kind: Service
metadata:
  name: motjuste
spec:
  # The name resolves to every ready pod, and the gateway takes them in turn, call by call.
  clusterIP: None
  ports:
    - {name: http, port: 8000}
---
apiVersion: autoscaling/v2
kind: HorizontalPodAutoscaler
metadata:
  name: motjuste
spec:
  scaleTargetRef: {apiVersion: apps/v1, kind: Deployment, name: motjuste}
  minReplicas: 2
  maxReplicas: 10
  metrics:
    - type: Resource
      resource:
        name: cpu
        # A worker is one interpreter, so it is full at one core.
        target: {type: AverageValue, averageValue: 600m}
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: motjuste
spec:
  maxUnavailable: 1
  selector:
    matchLabels: {}
