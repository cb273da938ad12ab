"""Runs in Weblate's own environment: its tmserver client and its Webhook add-on, unmodified.

Reads a line for each call, as ["ask", {arguments}], and prints a line with what Weblate made of it.
"""

import itertools
import json
import sys
import tempfile
from unittest.mock import MagicMock

CHANGE_IDS = itertools.count(1)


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


def deliver(url, secret, action, language, source, target, context=""):
    """Send one change through the add-on.

    It goes twice, for two answers. Its objects are Weblate's own, but in no database.
    """
    from django.utils import timezone
    from weblate.addons.forms import WebhooksAddonForm
    from weblate.addons.models import Addon
    from weblate.addons.webhooks import WebhookAddon
    from weblate.auth.models import User
    from weblate.lang.models import Language
    from weblate.trans.actions import ActionEvents
    from weblate.trans.models import Change, Component, Project, Translation, Unit
    from weblate.trans.util import join_plural
    from weblate.utils.hash import calculate_hash

    given = {"webhook_url": url, "secret": secret, "events": [str(ActionEvents[action].value)]}
    settings = {name: WebhooksAddonForm.base_fields[name].clean(given[name]) for name in given}
    component = Component(slug="app", project=Project(slug="shop"))
    unit = Unit(
        translation=Translation(component=component, language=Language(code=language)),
        source=join_plural(source),
        context=context,
        id_hash=calculate_hash(join_plural(source), context),
    )
    change = Change(
        unit=unit,
        action=ActionEvents[action],
        target=join_plural(target),
        author=User(username="ann"),
        timestamp=timezone.now(),
    )
    change.id = next(CHANGE_IDS)
    addon = WebhookAddon(Addon(configuration=settings))
    answers = [addon.change_event(change)["response"] for _ in range(2)]
    return [json.loads(answer["content"]) for answer in answers]


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        start_weblate(scratch)
        for line in sys.stdin:
            name, arguments = json.loads(line)
            call = {"ask": ask, "deliver": deliver}[name]
            print(json.dumps(call(**arguments)), flush=True)
