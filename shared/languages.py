"""Language tags (BCP 47), and how well one stands in for another.

Files, recipes, packs, glossaries and requests all compare their tags here. The registry and the
likely scripts come from `langcodes`.
"""

import re
from collections.abc import Iterable
from enum import IntEnum
from functools import lru_cache

import langcodes

# Tags whose analysis is kept. Requests can name any tag, so the cache must be bounded.
REMEMBERED_TAGS = 4096
# CLDR's distance from a country to a wider region that holds it, as from es-MX to es-419.
CONTAINING_REGION = 1

# CLDR would respell these as "sr-Latn" and "fil", which is not what their users mean or stored.
_KEPT_CODES = {"hbs": "hbs", "sh": "hbs", "tl": "tl", "tgl": "tl"}
# Two codes in common use for one written language.
_SYNONYMS = {"no": "nb", "fil": "tl"}
_SERBO_CROATIAN = "hbs"
_SERBO_CROATIAN_STANDARDS = frozenset({"bs", "cnr", "hr", "sr"})
# What gettext writes after "@", and Windows after "zh-", for a script or a currency.
_MODIFIERS = {"latin": "latn", "cyrillic": "cyrl", "chs": "hans", "cht": "hant", "euro": ""}
_RIGHT_TO_LEFT = frozenset({"Adlm", "Arab", "Aran", "Hebr", "Mand", "Nkoo", "Rohg", "Syrc", "Thaa"})
_UNSPACED = frozenset({"Hani", "Hans", "Hant", "Jpan", "Khmr", "Laoo", "Mymr", "Thai"})
_ENCODING = re.compile(r"\.[^@]*")
_PRIMARY = re.compile("[a-z]{2,3}")


class Fit(IntEnum):
    """How well text with one tag serves someone who asked for another. Higher is better."""

    NONE = 0  # another language or another script: never used
    SIBLING = 1  # another region, as pt-PT for pt-BR: used only with a warning
    BASE = 2  # one tag is a narrower case of the other, as pt-BR and pt
    EXACT = 3


@lru_cache(REMEMBERED_TAGS)
def canonical(tag: str) -> str:
    """`pt-BR` for `pt_br`, `por-BR` or `pt_BR.UTF-8`, and `he` for `iw`.

    What is no language tag comes back in lower case.
    """
    primary, *subtags = re.split("[-_@]", _ENCODING.sub("", tag.strip().lower()))
    subtags = [_MODIFIERS.get(subtag, subtag) for subtag in subtags]
    # gettext puts the script last, as in sr_RS@latin.
    subtags.sort(key=lambda subtag: subtag not in ("latn", "cyrl"))
    kept_code = _KEPT_CODES.get(primary)
    spelled = "-".join(filter(None, ["und" if kept_code else primary, *subtags]))
    parsed = _parse(spelled)
    if parsed is None:
        return "-".join(filter(None, [primary, *subtags]))
    standard = parsed.prefer_macrolanguage().to_tag()
    return kept_code + standard.removeprefix("und") if kept_code else standard


def is_language(tag: str) -> bool:
    """Whether the registry knows the tag's language, script and region."""
    parsed = _parse(canonical(tag))
    if parsed is None or parsed.language is None or parsed.extlangs:
        return False
    return bool(
        langcodes.Language.make(parsed.language, None, parsed.script, parsed.territory).is_valid()
    )


def base_language(tag: str) -> str:
    """`ru` for `ru-RU`, `RU` or `rus`."""
    return canonical(tag).partition("-")[0]


def same_language(first: str, second: str) -> bool:
    """Whether two tags name one language, in whatever region or script."""
    codes = {_SYNONYMS.get(code, code) for code in map(base_language, (first, second))}
    if _SERBO_CROATIAN in codes:
        codes -= _SERBO_CROATIAN_STANDARDS
    return len(codes) == 1


@lru_cache(REMEMBERED_TAGS)
def script(tag: str) -> str:
    """The script that a tag states or implies, as ISO 15924 names it: `Hant` for `zh-TW`."""
    parsed = _parse(canonical(tag))
    return (parsed.maximize().script or "") if parsed else ""


def is_right_to_left(tag: str) -> bool:
    return script(tag) in _RIGHT_TO_LEFT


def is_unspaced(tag: str) -> bool:
    """Whether the language is written without spaces between its words."""
    return script(tag) in _UNSPACED


@lru_cache(REMEMBERED_TAGS)
def fit(wanted: str, offered: str) -> Fit:
    """How well text tagged `offered` serves someone who asked for `wanted`."""
    wanted = canonical(wanted)
    offered = canonical(offered)
    if wanted == offered:
        return Fit.EXACT
    if not same_language(wanted, offered):
        return Fit.NONE
    if _SERBO_CROATIAN in (wanted, offered):
        return Fit.BASE  # it covers every standard, in both scripts
    if _parse(wanted) is None or _parse(offered) is None:
        return Fit.BASE if base_language(wanted) in (wanted, offered) else Fit.SIBLING
    if script(wanted) != script(offered):
        # A bare "zh" or "sr" rules no script out, but most likely means the usual one.
        return Fit.SIBLING if wanted == base_language(wanted) else Fit.NONE
    return _regional_fit(wanted, offered)


def closest(wanted: str, offered: Iterable[str]) -> str | None:
    """The offered tag, spelled as it was given, that best stands for `wanted`; None if none may.

    Among equal fits the nearer region wins (en-GB for en-AU), and then the earlier tag.
    """
    usable = [tag for tag in offered if fit(wanted, tag)]
    return min(usable, key=lambda tag: (-fit(wanted, tag), _distance(wanted, tag)), default=None)


def narrower(first: str, second: str) -> str:
    """Of two tags for one language, the one that says more; the first if neither does."""
    return max(canonical(first), canonical(second), key=_detail)


def install_advice(tag: str, extra: str) -> str:
    """What a build and the API say of a language that had no segmenter."""
    return (
        f"{tag} is not cut into words, so it has matches, a concordance and glossaries, but poor "
        f"suggestions. Install Mot Juste with its `{extra}` extra, and build the pack again."
    )


def _regional_fit(wanted: str, offered: str) -> Fit:
    wanted_details = _details(wanted)
    offered_details = _details(offered)
    if wanted_details == offered_details:
        # zh and zh-Hans agree, but a tag that states the same as the wanted one should beat both.
        bare = ("-" in wanted) != ("-" in offered)
        return Fit.BASE if bare else Fit.EXACT
    if wanted_details < offered_details or offered_details < wanted_details:
        return Fit.BASE
    wide_region = any(detail.isdigit() for detail in wanted_details ^ offered_details)
    distance = min(_distance(wanted, offered), _distance(offered, wanted))
    return Fit.BASE if wide_region and distance <= CONTAINING_REGION else Fit.SIBLING


def _details(tag: str) -> set[str]:
    """A canonical tag's region and variants."""
    return set(tag.split("-")[1:]) - {script(tag)}


def _detail(tag: str) -> tuple[int, int]:
    return len(_details(tag)), tag.count("-")


@lru_cache(REMEMBERED_TAGS)
def _distance(wanted: str, offered: str) -> int:
    first = _parse(canonical(wanted))
    second = _parse(canonical(offered))
    return first.distance(second) if first and second else 0


def _parse(tag: str) -> langcodes.Language | None:
    if not _PRIMARY.fullmatch(tag.partition("-")[0]):
        return None
    try:
        return langcodes.Language.get(tag)
    except ValueError:
        return None
