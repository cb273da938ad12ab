# `docker compose up` builds the starter pack, starts everything and prints how to get in. See docs/deployment.md.

x-container: &container
  image: motjuste:local
  # Made by `setup` below, never fetched.
  pull_policy: never
  read_only: true
  tmpfs: ["/tmp"]
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]

x-environment: &environment
  MOTJUSTE_HOST: 0.0.0.0
  MOTJUSTE_PORT: "8000"
  MOTJUSTE_PACK: /packs
  MOTJUSTE_DATA: /data
  MOTJUSTE_TOKEN_FILE: /secrets/token

x-server: &server
  <<: *container
  restart: unless-stopped
  stop_grace_period: 25s
  environment: *environment
  networks: [services]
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
    start_period: 60s

x-pack-service: &pack-service
  <<: *server
  volumes: ["packs:/packs:ro", "secrets:/secrets:ro"]
  depends_on:
    setup: {condition: service_completed_successfully}
    build: {condition: service_completed_successfully}

services:
  # Makes the services' token and the first API key, once.
  setup:
    <<: *container
    build: {context: ., dockerfile: deploy/Dockerfile}
    command: [keys, setup, --url, "http://localhost:${PORT:-8000}"]
    environment: *environment
    volumes: ["secrets:/secrets", "keys:/data"]
    network_mode: none

  # Builds recipe.toml in the folder that RECIPES names, or else the starter pack.
  build:
    <<: *container
    entrypoint: [sh, -c]
    command:
      - >-
        if [ -f /recipes/recipe.toml ];
        then exec motjuste build /recipes/recipe.toml --out /packs;
        else exec motjuste demo --no-serve --out /packs;
        fi
    environment:
      XDG_CACHE_HOME: /downloads
    volumes: ["packs:/packs", "downloads:/downloads", "${RECIPES:-./deploy/recipes}:/recipes:ro"]
    networks: [outside]
    depends_on:
      setup: {condition: service_completed_successfully}

  gateway:
    <<: *server
    command: [service, gateway]
    environment:
      <<: *environment
      MOTJUSTE_AUTH: keys
      MOTJUSTE_WORKERS: "2"
      MOTJUSTE_REDIS: redis://redis:6379/0
      MOTJUSTE_WEBHOOK_SECRET: "${WEBHOOK_SECRET:-}"
      MOTJUSTE_DICTIONARY_URL: dictionary:8000
      MOTJUSTE_SIMILARITY_URL: similarity:8000
      MOTJUSTE_BIGRAMS_URL: bigrams:8000
      MOTJUSTE_RANKING_URL: ranking:8000
      MOTJUSTE_SEMANTICS_URL: semantics:8000
      MOTJUSTE_CONCORDANCE_URL: concordance:8000
      MOTJUSTE_TERMINOLOGY_URL: terminology:8000
      MOTJUSTE_COMPLETION_URL: completion:8000
      MOTJUSTE_GLOSSARY_URL: glossary:8000
      MOTJUSTE_MEMORY_URL: memory:8000
    ports: ["${BIND:-127.0.0.1}:${PORT:-8000}:8000"]
    volumes: ["secrets:/secrets:ro", "keys:/data"]
    networks: [outside, services, cache]
    depends_on:
      redis: {condition: service_started}
      dictionary: {condition: service_healthy}
      similarity: {condition: service_healthy}
      bigrams: {condition: service_healthy}
      ranking: {condition: service_healthy}
      semantics: {condition: service_healthy}
      concordance: {condition: service_healthy}
      terminology: {condition: service_healthy}
      completion: {condition: service_healthy}
      glossary: {condition: service_healthy}
      memory: {condition: service_healthy}

  dictionary:
    <<: *pack-service
    command: [service, dictionary]
  similarity:
    <<: *pack-service
    command: [service, similarity]
  bigrams:
    <<: *pack-service
    command: [service, bigrams]
  ranking:
    <<: *pack-service
    command: [service, ranking]
  semantics:
    <<: *pack-service
    command: [service, semantics]
  concordance:
    <<: *pack-service
    command: [service, concordance]
  terminology:
    <<: *pack-service
    command: [service, terminology]
  completion:
    <<: *pack-service
    command: [service, completion]
  # Only one container may use the volume of each of these two: a second refuses to start.
  memory:
    <<: *server
    command: [service, memory]
    volumes: ["memories:/data", "secrets:/secrets:ro"]
    depends_on:
      setup: {condition: service_completed_successfully}
  glossary:
    <<: *server
    command: [service, glossary]
    volumes: ["glossaries:/data", "secrets:/secrets:ro"]
    depends_on:
      setup: {condition: service_completed_successfully}

  # Only a cache: nothing is saved, and only the gateway can reach it.
  redis:
    image: redis:7.2-alpine
    command: [redis-server, --port, "6379", --save, "", --maxmemory, 256mb, --maxmemory-policy, allkeys-lru]
    user: redis
    restart: unless-stopped
    read_only: true
    tmpfs: ["/data"]
    cap_drop: [ALL]
    security_opt: ["no-new-privileges:true"]
    networks: [cache]

networks:
  outside:
  services: {internal: true}
  cache: {internal: true}

volumes:
  packs:
  downloads:
  glossaries:
  memories:
  keys:
  secrets:
