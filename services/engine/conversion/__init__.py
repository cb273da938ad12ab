"""Turns a Hugging Face model into a CTranslate2 one. It runs in a process of its own."""
