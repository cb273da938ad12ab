"""The formats of translation memories and bilingual documents."""
