"""Runs in Weblate's own environment: its tmserver client, unmodified, against the address given.

Reads {"url", "source", "target", "texts"} and prints what the client made of the server's answers.
"""

import json
import sys
import tempfile
from unittest.mock import MagicMock


def start_weblate(folder):
    # Fonts and screenshots need these native libraries; machine translation does not.
    for name in ("gi", "gi.repository", "cairo", "tesserocr"):
        sys.modules[name] = MagicMock()
    import django
    from django.conf import settings
    from weblate import settings_example

    example = {name: value for name, value in vars(settings_example).items() if name.isupper()}
    in_memory = {
        "DATA_DIR": folder,
        "CACHE_DIR": folder,
        "SECRET_KEY": "only for this test",
        "LOGGING": {},
        "DATABASES": {"default": {"ENGINE": "django.db.backends.sqlite3", "NAME": ":memory:"}},
        "CACHES": {"default": {"BACKEND": "django.core.cache.backends.locmem.LocMemCache"}},
        "CELERY_BROKER_URL": "memory://",
        "CELERY_RESULT_BACKEND": None,
    }
    settings.configure(**example | in_memory)
    django.setup()


def ask(url, source, target, texts):
    from django.core.exceptions import ValidationError
    from weblate.machinery.tmserver import TMServerTranslation

    client = TMServerTranslation({"url": url})
    try:
        client.validate_settings()
    except ValidationError as error:
        return {"invalid": error.messages}

    def at(threshold):
        return [
            list(client.download_translations(source, target, text, None, None, threshold))
            for text in texts
        ]

    return {"languages": client.download_languages(), "manual": at(10), "automatic": at(75)}


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        start_weblate(scratch)
        json.dump(ask(**json.load(sys.stdin)), sys.stdout)
