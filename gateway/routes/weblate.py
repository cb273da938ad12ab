"""Weblate's Webhook add-on, which writes each translation into a live memory."""

from functools import wraps
from typing import Any, cast

from flask import Response, current_app, request
from marshmallow import EXCLUDE, Schema, fields, post_load

from gateway.blueprint import Blueprint, View
from gateway.context import caller, json_response, services
from gateway.memories.pairs import memory_name
from gateway.memories.schemas import UnitTime
from gateway.memories.weblate import (
    MOST_FORMS,
    WeblateEvent,
    WeblateOutcome,
    reason_to_ignore,
    record,
)
from gateway.owned import name_parameter, private
from gateway.schemas import LanguageCode, about, batch, switch
from gateway.security.access import writes
from gateway.security.webhooks import Webhooks
from shared.contracts.owned import Named
from shared.languages import canonical

blueprint = Blueprint("weblate", __name__, description="For Weblate's Webhook add-on.")

_HEADERS = [
    {"in": "header", "name": name, "description": description, "schema": {"type": "string"}}
    for name, description in (
        ("webhook-id", "The same for every attempt at one delivery."),
        ("webhook-timestamp", "Seconds since 1970, within five minutes of the server's clock."),
        ("webhook-signature", "`v1,` and the Base64 HMAC-SHA256 of `ID.WHOLE_SECONDS.BODY`."),
    )
]
_EVENT = {
    "action": "Translation added",
    "timestamp": "2026-01-02T10:15:00+00:00",
    "source": ["Откройте файл."],
    "target": ["Open the file."],
    "translation": "en",
    "url": "/translate/shop/app/en/?checksum=6412684aaf018e8e",
    "author": "ann",
    "project": "shop",
    "component": "app",
}


class WeblateOptionsSchema(Schema):
    """What Weblate does not send."""

    source = LanguageCode("The source language of the components.", "ru")
    only_approved = switch("Keep a translation only once it is approved.")


class WeblateEventSchema(Schema):
    """A change in Weblate. Its other fields are ignored."""

    class Meta:
        unknown = EXCLUDE

    action = fields.String(required=True, **about("Its label, in English."))
    timestamp = UnitTime(required=True)
    source = batch(fields.String(), "The string's plural forms.", MOST_FORMS, load_default=list)
    target = fields.List(fields.String(), load_default=list, **about("Those of its translation."))
    translation = fields.String(load_default="", **about("The target language."))
    url = fields.String(load_default="")
    author = fields.String(load_default="")
    project = fields.String(load_default="")
    component = fields.String(load_default="")

    @post_load
    def to_event(self, data: dict[str, Any], **_: Any) -> WeblateEvent:
        return WeblateEvent(**data)


class WeblateOutcomeSchema(Schema):
    """What an event did. Weblate shows it in the add-on's activity log."""

    memory = fields.String(required=True, **about("The live memory's name."))
    added = fields.Integer(required=True)
    updated = fields.Integer(required=True)
    removed = fields.Integer(required=True)
    ignored = fields.String(required=True, **about("Why nothing was done; else empty."))


def _signed(view: View) -> View:
    """The signature is checked before the body is parsed."""

    @wraps(view)
    def checked(name: str) -> Any:
        webhooks: Webhooks = current_app.extensions["webhooks"]
        webhooks.verify(request)
        with webhooks.once(request, f"{caller().owner}/{name}"):
            return view(name=name)

    return cast(View, checked)


@blueprint.route(
    "/v1/webhooks/weblate/<name>",
    methods=["POST"],
    parameters=[name_parameter("weblate"), *_HEADERS],
)
@_signed
@blueprint.arguments(WeblateOptionsSchema, location="query")
@blueprint.arguments(WeblateEventSchema, example=_EVENT)
@blueprint.response(200, WeblateOutcomeSchema)
@writes
def weblate_event(options: dict[str, Any], event: WeblateEvent, name: str) -> Response:
    """Keep a translation in your live memory `NAME.SOURCE.TARGET`, which is created if need be.

    The delivery must be signed with the server's `MOTJUSTE_WEBHOOK_SECRET`, fresh and new.
    """
    source = options["source"]
    target = canonical(event.translation) if event.translation else ""
    if reason := reason_to_ignore(event, source, target, options["only_approved"]):
        return private(json_response(WeblateOutcome(ignored=reason)))
    named = Named(caller().owner, memory_name(name, source, target))
    return private(json_response(record(services().memory, named, source, event)))
