"""Machine translation that proposes wordings: local models, or a chat endpoint."""
