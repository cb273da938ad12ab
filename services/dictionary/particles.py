"""Join a verb and its particle: "gave it up" is "give up", "kommt schlecht weg" is "wegkommen"."""

from services.dictionary.parsed import Parse, ParsedWord
from services.dictionary.store import Lexicon
from shared.pack.vocabulary import UNKNOWN
from shared.text import Token, fold

# The share of a verb's weight that goes to its reading with a particle, where that is in doubt.
WITH_PARTICLE = 0.85
# Words that may stand between a verb and its particle, as in "give it up".
PARTICLE_REACH = 3


def join_particle(
    lexicon: Lexicon, parsed: Parse, word: ParsedWord, tokens: list[Token], context: list[Token]
) -> None:
    """If the word is a verb with a particle in the query or its sentence, give it that reading."""
    if not _join_separable(lexicon, parsed, word, tokens, context):
        _join_phrasal(lexicon, parsed, word, tokens)


def _join_separable(
    lexicon: Lexicon, parsed: Parse, word: ParsedWord, tokens: list[Token], context: list[Token]
) -> bool:
    """A separated prefix ends the query, or else the clause."""
    if not lexicon.source.language.separable_verbs or (word.place and not word.text.islower()):
        return False
    last = len(tokens) - 1
    if word.place < last and (verb := _separable_verb(lexicon, word, tokens[last])):
        parsed.words = [other for other in parsed.words if other.place != last]
        _prefer(word, verb, tokens[last], surely=True)
        word.particle = last
        return True
    ending = _clause_end(word.text, context)
    if ending and (verb := _separable_verb(lexicon, word, ending)):
        _prefer(word, verb, ending, surely=False)
        word.particle = -1
        return True
    return False


def _separable_verb(lexicon: Lexicon, word: ParsedWord, particle: Token) -> str | None:
    language = lexicon.source.language
    prefix = fold(particle.text)
    if prefix not in language.particles:
        return None
    infinitives = (lemma for lemma in word.readings if lemma.endswith(language.infinitive_ending))
    verbs = (prefix + lemma for lemma in infinitives)
    return next((verb for verb in verbs if lexicon.translates(lexicon.source.id(verb))), None)


def _clause_end(form: str, context: list[Token]) -> Token | None:
    """The last word of the clause in which the form stands, unless that is the form itself."""
    size = len(context)
    start = next((place for place in range(size) if context[place].text == form), size)
    end = next((place for place in range(start, size) if context[place].text in ",.;:!?"), size)
    return context[end - 1] if end - 1 > start else None


def _join_phrasal(lexicon: Lexicon, parsed: Parse, word: ParsedWord, tokens: list[Token]) -> None:
    source = lexicon.source
    for token in tokens[word.place + 1 : word.place + 1 + PARTICLE_REACH]:
        phrasal = source.phrasal(word.text, token.text)
        if phrasal != UNKNOWN:
            number = parsed.words.index(word)
            if number + 1 < len(parsed.words):
                # The particle is no longer a preposition that joins the next word.
                following = parsed.words[number + 1]
                following.joint = "other" if following.place > word.place + 2 else ""
            _prefer(word, source.lemma(phrasal), token, surely=lexicon.translates(phrasal))
            word.particle = tokens.index(token)
            return
        language = source.language
        if language.is_content(token.text) or fold(token.text) in language.prepositions:
            return


def _prefer(word: ParsedWord, lemma: str, particle: Token, surely: bool) -> None:
    others = {other: weight * (1 - WITH_PARTICLE) for other, weight in word.readings.items()}
    word.readings = {lemma: WITH_PARTICLE} | ({} if surely else others)
    word.text = f"{word.text} {particle.text}"
