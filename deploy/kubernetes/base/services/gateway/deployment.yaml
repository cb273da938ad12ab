# The gateway reads no pack. It has the API keys and Redis.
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
            - {name: MOTJUSTE_KEYS, value: /keys/keys.json}
            - name: MOTJUSTE_WEBHOOK_SECRET
              valueFrom:
                secretKeyRef: {name: motjuste, key: webhook-secret, optional: true}
            - name: REDIS_PASSWORD
              valueFrom:
                secretKeyRef: {name: motjuste, key: redis-password}
            - {name: MOTJUSTE_REDIS, value: "redis://:$(REDIS_PASSWORD)@motjuste-redis:6379/0"}
          volumeMounts:
            - {mountPath: /packs, $patch: delete}
            - {name: keys, mountPath: /keys, readOnly: true}
      volumes:
        - {name: packs, $patch: delete}
        - name: keys
          secret: {secretName: motjuste-keys}
