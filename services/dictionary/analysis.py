"""Find a query's content words and what each may be: its lemmas, the parts of a compound, or a
name."""

from dataclasses import dataclass, field

import numpy as np

from services.dictionary.compounds import split
from services.dictionary.spelling import name_in_target, transcribe
from services.dictionary.store import Lexicon
from shared.arrays import shares
from shared.contracts.query import SparseVector, Verbatim, Word
from shared.errors import BadRequest
from shared.pack.corpus import NAME, NEGATOR
from shared.pack.vocabulary import UNKNOWN
from shared.text import Token, fold

# Content words in one query. More is a sentence, and the corpus would attest nothing whole.
MOST_WORDS = 6
# The share of a verb's weight that goes to its reading with a particle, where that is in doubt.
WITH_PARTICLE = 0.85
# Words that may stand between a verb and its particle, as in "give it up".
PARTICLE_REACH = 3
# The least weight of a reading that is the very headword of a dictionary.
HEADWORD = 0.25


@dataclass
class Item:
    """A content word while the query is being worked out."""

    text: str
    readings: dict[str, float]
    place: int  # among the query's tokens
    negated: bool = False
    joint: str = ""
    role: str = ""
    name: int = UNKNOWN  # the same name in the target language
    # Of the first part of a compound: the compound's own lemmas.
    whole: list[int] = field(default_factory=list)
    parts: int = 1  # and how many parts it has

    def word(self, lexicon: Lexicon) -> Word:
        known = {
            lemma: found
            for lemma in self.readings
            if (found := lexicon.source.id(lemma)) != UNKNOWN
        }
        lemmas = sorted(known, key=lambda lemma: -self.readings[lemma])
        weights = np.array([self.readings[lemma] for lemma in lemmas], np.float32)
        readings = SparseVector(
            np.array([known[lemma] for lemma in lemmas], np.int32), shares(weights)
        )
        return Word(self.text, lemmas, readings, self.negated, self.joint, self.role)


@dataclass
class Parse:
    items: list[Item]
    passed: list[tuple[str, int]]  # text that passes through, and its token
    function: set[int]  # the ids of the function words
    negator: str

    def verbatim(self) -> list[Verbatim]:
        return [
            Verbatim(text, sum(item.place < place for item in self.items))
            for text, place in sorted(self.passed, key=lambda each: each[1])
        ]


def parse(lexicon: Lexicon, text: str, context: list[Token]) -> Parse:
    rules = lexicon.source.language
    tokens = [token for token in rules.tokenize_segment(text) if token.is_word]
    if not tokens:
        raise BadRequest("The text holds no word. Send a word or a phrase.", code="empty_query")
    parsed = _sort_tokens(lexicon, tokens)
    for item in list(parsed.items):
        if item in parsed.items:
            _join_particle(lexicon, parsed, item, tokens, context)
    _drop_light_words(lexicon, parsed)
    if len(parsed.items) <= MOST_WORDS:
        parsed.items = [part for item in parsed.items for part in _resolve(lexicon, parsed, item)]
    if len(parsed.items) > MOST_WORDS:
        raise BadRequest(
            f"The text has {len(parsed.items)} words to translate, and a phrase may have {MOST_WORDS}. "
            "Send a shorter phrase with this as its `context`, or send it to /v1/segments.",
            code="too_many_words",
        )
    _assign_roles(lexicon, parsed, tokens)
    return parsed


def _assign_roles(lexicon: Lexicon, parsed: Parse, tokens: list[Token]) -> None:
    """What a phrase needs to know of the query's grammar if it has to be composed."""
    rules = lexicon.source.language
    for number, item in enumerate(parsed.items):
        item.role = rules.voice(item.text)
        if number and not item.role:
            between = [
                fold(token.text)
                for token in tokens[parsed.items[number - 1].place + 1 : item.place]
            ]
            item.role = rules.attachment(parsed.items[number - 1].text, between, item.text)


def _sort_tokens(lexicon: Lexicon, tokens: list[Token]) -> Parse:
    words, rules = lexicon.source, lexicon.source.language
    parsed, negated, joint = Parse([], [], set(), ""), False, ""
    # With no content word to translate, the last function word is the query.
    fallback = None if any(rules.is_content(token.text) for token in tokens) else tokens[-1]
    for place, token in enumerate(tokens):
        folded = fold(token.text)
        if not token.text[0].isalpha():
            parsed.passed.append((token.text, place))
        elif rules.is_content(token.text) or token is fallback:
            before, after = (
                fold(tokens[at].text) if 0 <= at < len(tokens) else ""
                for at in (place - 1, place + 1)
            )
            readings = _readings(lexicon, token.text, before, after)
            parsed.items.append(
                Item(token.text, readings, place, negated, joint if parsed.items else "")
            )
            negated, joint = False, ""
        else:
            parsed.function.add(words.id(words.cited(token.text)))
            if folded in rules.negators:
                negated, parsed.negator = True, folded
                parsed.function.add(words.id(rules.negation))
            if folded in rules.prepositions or folded in rules.conjunctions:
                joint = "preposition" if folded in rules.prepositions else "conjunction"
            joint = joint or "other"
    if negated and parsed.items:
        parsed.items[0].negated = True  # a negator after its verb, as in German
    return parsed


def _readings(lexicon: Lexicon, form: str, before: str = "", after: str = "") -> dict[str, float]:
    readings = {reading.lemma: reading.weight for reading in lexicon.source.readings(form)}
    own, rules = fold(form), lexicon.source.language
    if own in readings and len(readings) > 1:
        if before in rules.before_nominals:
            readings[own] *= 4
        elif before in rules.before_verbs or after in rules.after_verbs:
            del readings[own]  # "left the party"
        elif lexicon.translates(lexicon.source.id(own)):
            readings[own] = max(readings[own], HEADWORD)
    return readings


def _join_particle(
    lexicon: Lexicon, parsed: Parse, item: Item, tokens: list[Token], context: list[Token]
) -> None:
    """Read "gave it up" as "give up", and "kommt schlecht weg" as "wegkommen"."""
    words, rules = lexicon.source, lexicon.source.language
    if rules.separable_verbs and (item.text.islower() or not item.place):
        ends = [(tokens[-1], len(tokens) - 1)] if item.place < len(tokens) - 1 else []
        for token, place in ends + _clause_end(item.text, context):
            particle = fold(token.text)
            verbs = (
                particle + lemma
                for lemma in item.readings
                if particle in rules.particles and lemma.endswith("n")
            )
            if verb := next((verb for verb in verbs if lexicon.translates(words.id(verb))), None):
                parsed.items = [other for other in parsed.items if other.place != place]
                return _prefer(item, verb, token.text, place >= 0)
    for token in tokens[item.place + 1 : item.place + 1 + PARTICLE_REACH]:
        if (phrasal := words.phrasal(item.text, token.text)) != UNKNOWN:
            for following in parsed.items[parsed.items.index(item) + 1 :][:1]:
                following.joint = "other" if following.place > item.place + 2 else ""
            return _prefer(item, words.lemma(phrasal), token.text, lexicon.translates(phrasal))
        if rules.is_content(token.text) or fold(token.text) in rules.prepositions:
            break
    return None


def _clause_end(form: str, context: list[Token]) -> list[tuple[Token, int]]:
    start = next((place for place, token in enumerate(context) if token.text == form), len(context))
    end = next(
        (place for place in range(start, len(context)) if context[place].text in ",.;:!?"),
        len(context),
    )
    return [(context[end - 1], -1)] if end - 1 > start else []


def _prefer(item: Item, lemma: str, particle: str, surely: bool) -> None:
    others = {} if surely else item.readings
    item.readings = {lemma: WITH_PARTICLE} | {
        other: weight * (1 - WITH_PARTICLE) for other, weight in others.items()
    }
    item.text = f"{item.text} {particle}"


def _drop_light_words(lexicon: Lexicon, parsed: Parse) -> None:
    """Between two weightier words, a modal or quantifier is left out, and a numeral is simply
    translated."""
    rules = lexicon.source.language
    counted = {place + 1 for _, place in parsed.passed}
    for item in parsed.items[:-1]:
        lemma, inner = (
            max(item.readings, key=item.readings.__getitem__),
            item is not parsed.items[0],
        )
        if (lemma in rules.numerals and (inner or item.place in counted)) or (
            lemma in rules.light_words and inner
        ):
            at = parsed.items.index(item)
            parsed.items.remove(item)
            parsed.items[at].joint = (item.joint or parsed.items[at].joint or "other") if at else ""
            parsed.items[at].negated |= item.negated
            likeliest = lexicon.links.targets[lexicon.links.row(lexicon.source.id(lemma))][:1]
            if lemma in rules.numerals:
                parsed.passed += [
                    (lexicon.target.spellings[target], item.place) for target in likeliest.tolist()
                ]


def _resolve(lexicon: Lexicon, parsed: Parse, item: Item) -> list[Item]:
    """The word itself, its parts if only they have translations, or nothing if it is a name that
    passes through."""
    words = lexicon.source
    ids = [found for lemma in item.readings if (found := words.id(lemma)) != UNKNOWN]
    linked = any(map(lexicon.translates, ids))
    # Among other words, a compound with a longer translation stays whole: its parts would only
    # multiply the guesses.
    listed = linked or (len(parsed.items) > 1 and lexicon.knows_otherwise(ids))
    if not listed and len(parts := split(lexicon, fold(item.text))) > 1:
        first = Item(
            parts[0],
            _readings(lexicon, parts[0]),
            item.place,
            item.negated,
            item.joint,
            whole=ids,
            parts=len(parts),
        )
        return [first, *(Item(part, _readings(lexicon, part), item.place) for part in parts[1:])]
    rare = not ids or words.counts[ids[0]] < 2
    named = bool(ids and words.flags[ids[0]] & NAME) or (rare and not linked)
    if item.text != item.text.lower() and (
        named or (words.language.capitalises_nouns and not linked)
    ):
        lemma = max(item.readings, key=item.readings.__getitem__)
        item.name = name_in_target(lexicon, lemma, ids)
        # A capital at the start of a query, or on a German noun, does not make a misspelling a
        # name.
        surely = (
            not rare
            or (item.place > 0 and not words.language.capitalises_nouns)
            or not item.text.istitle()
        )
        if item.name == UNKNOWN and not linked and surely and not lexicon.knows_otherwise(ids):
            parsed.passed.append((transcribe(lexicon, item.text, lemma), item.place))
            return []
    return [item]


def negation(lexicon: Lexicon, negator: str) -> str:
    """The target's word for a negator: "without" for "без", and its usual negation for the rest."""
    if negator in lexicon.source.language.prepositions:
        for target in lexicon.links.targets[lexicon.links.row(lexicon.source.id(negator))].tolist():
            if lexicon.target.flags[target] & NEGATOR:
                return lexicon.target.spellings[target]
    return lexicon.target.language.negation
