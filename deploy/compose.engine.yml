# Adds the translation engine. From the top of the checkout, and see docs/engine.md:
#   docker compose -f docker-compose.yml -f deploy/compose.engine.yml up

services:
  gateway:
    environment:
      MOTJUSTE_ENGINE_URL: engine:8000

  engine:
    image: motjuste:engine
    build:
      context: .
      dockerfile: deploy/Dockerfile
      # Most OPUS-MT models need ENGINE_EXTRAS='[fast,engine,torch]'.
      args: {EXTRAS: "${ENGINE_EXTRAS:-[fast,engine]}"}
    pull_policy: never
    command: [service, engine]
    restart: unless-stopped
    stop_grace_period: 25s
    read_only: true
    tmpfs: ["/tmp"]
    cap_drop: [ALL]
    security_opt: ["no-new-privileges:true"]
    environment:
      MOTJUSTE_HOST: 0.0.0.0
      MOTJUSTE_PORT: "8000"
      MOTJUSTE_TOKEN_FILE: /secrets/token
      MOTJUSTE_ENGINES: "${ENGINES:-en-de=google-t5/t5-small}"
      MOTJUSTE_CHAT_URL: "${CHAT_URL:-}"
      MOTJUSTE_CHAT_KEY: "${CHAT_KEY:-}"
      XDG_CACHE_HOME: /downloads
    volumes: ["downloads:/downloads", "secrets:/secrets:ro"]
    # It goes outside to fetch a model once, or to reach a chat endpoint.
    networks: [services, outside]
    healthcheck:
      test:
        - CMD
        - python
        - -c
        - >-
          import http.client, os, sys;
          server = http.client.HTTPConnection("127.0.0.1", int(os.environ["MOTJUSTE_PORT"]));
          server.request("GET", "/readyz");
          sys.exit(server.getresponse().status != 200)
      interval: 5s
      timeout: 3s
      start_period: 10m
    depends_on:
      setup: {condition: service_completed_successfully}
