"""What an event of Weblate's means for a live memory."""

from contextlib import suppress
from dataclasses import dataclass
from urllib.parse import parse_qs

from babel import Locale, UnknownLocaleError

from gateway.memories.pairs import add_or_create
from shared.contracts.memory import LiveUnit, Memory, UnitEdit, UnitSearch
from shared.contracts.owned import Named
from shared.errors import NotFound
from shared.languages import base_language

# Weblate names an action by its English label, and does not send the string's state.
APPROVAL = "Translation approved"
WITHDRAWAL = "Marked for edit"
TRANSLATIONS = (
    APPROVAL,
    "Translation added",
    "Translation changed",
    "Translation reverted",
    "Translation uploaded",
    "Translation replaced",
    "Suggestion accepted",
    "Propagated change",
)
MOST_FORMS = 6  # of a plural, as in Arabic


@dataclass(frozen=True, slots=True)
class WeblateEvent:
    """A change in Weblate, under its own names. Texts are lists of plural forms."""

    action: str
    timestamp: str  # as a unit's time
    source: list[str]
    target: list[str]  # empty if the translation was cleared
    translation: str  # the target language
    url: str
    author: str
    project: str
    component: str

    @property
    def key(self) -> str:
        """The string's place. The checksum in its address stands for its source and context."""
        checksum = parse_qs(self.url.partition("?")[2]).get("checksum", [""])[0]
        return f"{self.project}/{self.component}/{checksum}"


@dataclass(slots=True)
class WeblateOutcome:
    """What an event did to a memory."""

    memory: str = ""
    added: int = 0
    updated: int = 0
    removed: int = 0
    ignored: str = ""  # why nothing was done


def reason_to_ignore(event: WeblateEvent, source: str, target: str, only_approved: bool) -> str:
    if event.action not in (*TRANSLATIONS, WITHDRAWAL):
        return f"{event.action!r} is not a translator's change to a string."
    if not any(map(str.strip, event.source)) or not target:
        return "The event names no string."
    if source == target:
        return "The change is to the source language."
    if only_approved and event.action not in (APPROVAL, WITHDRAWAL):
        return "Only approved translations are kept."
    return ""


def record(service: Memory, named: Named, source: str, event: WeblateEvent) -> WeblateOutcome:
    """Make the memory hold for the string what Weblate now does."""
    outcome = WeblateOutcome(named.name)
    units = [] if event.action == WITHDRAWAL else _units(event)
    if units:
        written = add_or_create(service, named, source, event.translation, units)
        outcome.added = written.added
        outcome.updated = written.updated
    kept = {unit.key for unit in units}
    emptied = [key for key in _keys(event) if key not in kept]
    with suppress(NotFound):  # no memory, so nothing to withdraw
        outcome.removed = _remove(service, named, emptied, event.timestamp)
    return outcome


def _keys(event: WeblateEvent) -> list[str]:
    """One for each form that the string may have."""
    if len(event.source) == 1 and len(event.target) <= 1:
        return [event.key]
    return [f"{event.key}[{form}]" for form in range(MOST_FORMS)]


def _units(event: WeblateEvent) -> list[LiveUnit]:
    singular = _singular_form(event.translation, len(event.target))
    units = [
        LiveUnit(
            source=event.source[0] if form == singular else event.source[-1],
            target=target,
            key=key,
            author=event.author,
            time=event.timestamp,
            approved=event.action == APPROVAL,
        )
        for form, (key, target) in enumerate(zip(_keys(event), event.target, strict=False))
    ]
    return [unit for unit in units if unit.source.strip() and unit.target.strip()]


def _singular_form(language: str, forms: int) -> int | None:
    """Which form translates the source's singular. A language's only form stands for the plural."""
    if forms == 1:
        return None
    try:
        categories = Locale.parse(base_language(language)).plural_form.tags | {"other"}
    except (UnknownLocaleError, ValueError):
        return 0
    # Arabic, Latvian and Welsh put a form for zero first.
    return 1 if "zero" in categories and len(categories) == forms else 0


def _remove(service: Memory, named: Named, keys: list[str], until: str) -> int:
    """A unit that is newer than the event stays, since events may come out of order."""
    ids = [
        unit.id
        for key in keys
        for unit in service.search(UnitSearch(named.owner, named.name, key=key)).units
        if unit.time <= until
    ]
    return service.edit(UnitEdit(named.owner, named.name, None, remove=ids)).removed if ids else 0
