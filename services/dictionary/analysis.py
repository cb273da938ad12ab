"""Find a query's content words, and what each may be: lemmas, a compound's parts, or a name."""

from services.dictionary.compounds import split
from services.dictionary.parsed import Parse, ParsedWord, PassedText
from services.dictionary.particles import join_particle
from services.dictionary.spelling import name_in_target, transcribe
from services.dictionary.store import Lexicon
from shared.contracts.syntax import DEGREES, WordClass
from shared.errors import BadRequest
from shared.pack.corpus import NAME, NEGATOR
from shared.pack.vocabulary import UNKNOWN
from shared.text import Token

# Content words in one query. More is a sentence, and the corpus would attest nothing whole.
MOST_WORDS = 6
# The least weight of a reading that is the very headword of a dictionary.
HEADWORD_WEIGHT = 0.25
# What an article or the like before a form multiplies its reading as a noun or adjective by.
NOMINAL_BONUS = 4
# Occurrences that the corpus needs to tell whether a word is a name.
LEAST_NAME_COUNT = 2


def parse(lexicon: Lexicon, text: str, context: list[Token], degrees: bool = False) -> Parse:
    """With `degrees`, an opening "more" or "most" is only the degree of the word after it."""
    tokens = [token for token in lexicon.source.language.tokenize_segment(text) if token.is_word]
    if not tokens:
        raise BadRequest("The text holds no word. Send a word or a phrase.", code="empty_query")
    parsed = _classify_tokens(lexicon, tokens)
    for word in list(parsed.words):
        if word in parsed.words:  # or it has become an earlier verb's particle
            join_particle(lexicon, parsed, word, tokens, context)
    _drop_light_words(lexicon, parsed, degrees and _opens_with_degree(lexicon, parsed))
    if len(parsed.words) <= MOST_WORDS:
        parsed.words = [part for word in parsed.words for part in _resolve(lexicon, parsed, word)]
    if len(parsed.words) > MOST_WORDS:
        raise BadRequest(
            f"The text has {len(parsed.words)} words to translate, and a phrase may have "
            f"{MOST_WORDS}. Send a shorter phrase with this as its `context`, or send it to "
            "/v1/segments.",
            code="too_many_words",
        )
    _assign_roles(lexicon, parsed, tokens)
    return parsed


def negation(lexicon: Lexicon, negator: str) -> str:
    """The target's word for a negator: "without" for "без", and its usual negation for the rest."""
    if negator in lexicon.source.language.prepositions:
        for target in lexicon.translations(lexicon.source.id(negator)):
            if lexicon.target.flags[target] & NEGATOR:
                return lexicon.target.spellings[target]
    return lexicon.target.language.negation


def _classify_tokens(lexicon: Lexicon, tokens: list[Token]) -> Parse:
    """Sort the tokens into content words, function words and what passes through."""
    source = lexicon.source
    language = source.language
    parsed = Parse(tokens)
    negated = False
    joint = ""
    # With no content word to translate, the last function word is the query.
    fallback = None if any(language.is_content(token.text) for token in tokens) else tokens[-1]
    padded = ["", *(language.fold(token.text) for token in tokens), ""]
    for place, token in enumerate(tokens):
        before, folded, after = padded[place : place + 3]
        if not token.text[0].isalpha():
            parsed.passed.append(PassedText(token.text, place))
        elif language.is_content(token.text) or token is fallback:
            readings = _readings(lexicon, token.text, before, after)
            word = ParsedWord(token.text, readings, place, negated, joint if parsed.words else "")
            parsed.words.append(word)
            negated = False
            joint = ""
        else:
            parsed.function.add(source.id(source.cited(token.text)))
            if folded in language.negators:
                negated = True
                parsed.negator = folded
                parsed.function.add(source.id(language.negation))
            if folded in language.prepositions:
                joint = "preposition"
            elif folded in language.conjunctions:
                joint = "conjunction"
            joint = joint or "other"
    if negated and parsed.words:
        parsed.words[0].negated = True  # a negator after its verb, as in German
    return parsed


def _readings(lexicon: Lexicon, form: str, before: str = "", after: str = "") -> dict[str, float]:
    """A form's lemmas and their weights, given its neighbours."""
    readings = {reading.lemma: reading.weight for reading in lexicon.source.readings(form)}
    language = lexicon.source.language
    own = language.fold(form)
    if own in readings and len(readings) > 1:
        if before in language.before_nominals:
            readings[own] *= NOMINAL_BONUS
        elif before in language.before_verbs or after in language.after_verbs:
            del readings[own]  # "left the party"
        elif lexicon.translates(lexicon.source.id(own)):
            readings[own] = max(readings[own], HEADWORD_WEIGHT)
    return readings


def _opens_with_degree(lexicon: Lexicon, parsed: Parse) -> bool:
    grammar = lexicon.source_grammar
    if len(parsed.words) < 3 or grammar.modifiers.get(parsed.words[0].lemma) not in DEGREES:
        return False
    following = parsed.words[1]
    shares = grammar.word_classes(lexicon.source.id(following.lemma))
    return not following.joint and shares[WordClass.ADJECTIVE] + shares[WordClass.ADVERB] > 0.5


def _drop_light_words(lexicon: Lexicon, parsed: Parse, first_too: bool) -> None:
    """Between weightier words, a modal or quantifier is left out, and a numeral just translated."""
    language = lexicon.source.language
    after_number = {passed.place + 1 for passed in parsed.passed}
    for place, word in enumerate(parsed.words[:-1]):
        inner = word is not parsed.words[0] or (first_too and not place)
        numeral = word.lemma in language.numerals
        light = numeral or word.lemma in language.light_words
        if not (light and inner) and not (numeral and word.place in after_number):
            continue
        number = parsed.words.index(word)
        del parsed.words[number]
        following = parsed.words[number]
        following.joint = (word.joint or following.joint or "other") if number else ""
        following.negated |= word.negated
        if numeral and (targets := lexicon.translations(lexicon.source.id(word.lemma))):
            parsed.passed.append(PassedText(lexicon.target.spellings[targets[0]], word.place))


def _resolve(lexicon: Lexicon, parsed: Parse, word: ParsedWord) -> list[ParsedWord]:
    """The word itself; its parts, if only they translate; or nothing, if it passes through."""
    source = lexicon.source
    ids = word.known_ids(lexicon)
    linked = any(map(lexicon.translates, ids))
    # Among other words, a compound with a longer translation stays whole: its parts would only
    # multiply the guesses.
    stays_whole = len(parsed.words) > 1 or not source.language.spaced
    listed = linked or (stays_whole and lexicon.has_longer_translation(ids))
    if not listed and len(parts := split(lexicon, source.language.fold(word.text))) > 1:
        return _compound_parts(lexicon, word, parts, ids)
    rare = not ids or source.counts[ids[0]] < LEAST_NAME_COUNT
    named = bool(ids and source.flags[ids[0]] & NAME) or (rare and not linked)
    capitalises_nouns = source.language.capitalises_nouns
    if word.text == word.text.lower() or not (named or (capitalises_nouns and not linked)):
        return [word]
    word.name = name_in_target(lexicon, word.lemma, ids)
    # A capital at the start of a query, or on a German noun, does not make a misspelling a name.
    surely = not rare or (word.place > 0 and not capitalises_nouns) or not word.text.istitle()
    if capitalises_nouns and not named and not lexicon.is_general:
        return [word]  # the memory may know it, and a short word list's silence says nothing
    if word.name == UNKNOWN and not linked and surely and not lexicon.has_longer_translation(ids):
        parsed.passed.append(PassedText(transcribe(lexicon, word.text, word.lemma), word.place))
        return []
    return [word]


def _compound_parts(
    lexicon: Lexicon, compound: ParsedWord, parts: list[str], ids: list[int]
) -> list[ParsedWord]:
    words = [ParsedWord(part, _readings(lexicon, part), compound.place) for part in parts]
    first = words[0]
    first.negated = compound.negated
    first.joint = compound.joint
    first.compound = ids
    first.parts = len(parts)
    return words


def _assign_roles(lexicon: Lexicon, parsed: Parse, tokens: list[Token]) -> None:
    """What a phrase needs to know of the query's grammar if it has to be composed."""
    language = lexicon.source.language
    for number, word in enumerate(parsed.words):
        word.role = language.voice(word.text)
        if number and not word.role:
            previous = parsed.words[number - 1]
            between = [
                language.fold(token.text) for token in tokens[previous.place + 1 : word.place]
            ]
            word.role = language.attachment(previous.text, between, word.text)
