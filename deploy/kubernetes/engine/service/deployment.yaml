# The engine reads no pack. Each pod fetches and converts its models as it starts.
apiVersion: apps/v1
kind: Deployment
metadata:
  name: motjuste
spec:
  template:
    spec:
      containers:
        - name: server
          env:
            - {name: XDG_CACHE_HOME, value: /downloads}
            - name: MOTJUSTE_CHAT_KEY
              valueFrom:
                secretKeyRef: {name: motjuste, key: chat-key, optional: true}
          resources:
            requests: {cpu: "1", memory: 512Mi}
            # Converting holds a model's full weights, more than once.
            limits: {memory: 4Gi}
          startupProbe: {failureThreshold: 600}
          volumeMounts:
            - {mountPath: /packs, $patch: delete}
            - {name: downloads, mountPath: /downloads}
      volumes:
        - {name: packs, $patch: delete}
        - name: downloads
          emptyDir: {sizeLimit: 5Gi}
