# The Secrets `motjuste` and `motjuste-keys` are yours to create: see docs/deployment.md.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources:
  - services/gateway
  - services/dictionary
  - services/similarity
  - services/bigrams
  - services/ranking
  - services/semantics
  - services/concordance
  - services/terminology
  - services/completion
  - glossary.yaml
  - memory.yaml
  - redis.yaml
  - build.yaml
  - network.yaml
labels:
  - pairs: {app.kubernetes.io/name: motjuste}
    includeSelectors: true
configMapGenerator:
  - name: motjuste
    literals:
      - MOTJUSTE_HOST=0.0.0.0
      - MOTJUSTE_PACK=/packs
      - MOTJUSTE_DATA=/data
      - MOTJUSTE_DICTIONARY_URL=motjuste-dictionary:8000
      - MOTJUSTE_SIMILARITY_URL=motjuste-similarity:8000
      - MOTJUSTE_BIGRAMS_URL=motjuste-bigrams:8000
      - MOTJUSTE_RANKING_URL=motjuste-ranking:8000
      - MOTJUSTE_SEMANTICS_URL=motjuste-semantics:8000
      - MOTJUSTE_CONCORDANCE_URL=motjuste-concordance:8000
      - MOTJUSTE_TERMINOLOGY_URL=motjuste-terminology:8000
      - MOTJUSTE_COMPLETION_URL=motjuste-completion:8000
      - MOTJUSTE_GLOSSARY_URL=motjuste-glossary:8000
      - MOTJUSTE_MEMORY_URL=motjuste-memory:8000
