"""A query's grammar: its dependency tree, and every run of its words that a memory may hold."""

from itertools import combinations, pairwise

from services.dictionary.parsed import Parse, ParsedWord
from services.dictionary.prepositions import link_translations
from services.dictionary.store import Lexicon
from shared.contracts.phrases import Structure
from shared.contracts.query import Stretch
from shared.contracts.syntax import DETERMINERS, NO_HEAD, Relation, WordClass
from shared.grammar.base import Grammar
from shared.grammar.parsing import PhraseContext, WrittenWord, parse
from shared.pack.corpus import CONJUNCTION
from shared.pack.vocabulary import UNKNOWN
from shared.text import Token

# Words of the sentence before the query that may tell what its first word is: "has been".
WORDS_BEFORE = 2
# Translations that are asked for a word's class, where its own language cannot tell.
GUESSING_TRANSLATIONS = 5
# Function words that may open a stretch, as in "in any case".
MOST_OPENING = 2
_WITH_ARTICLES = (Relation.ROOT, Relation.PREPOSITIONAL)


def read_structure(lexicon: Lexicon, parsed: Parse, sentence: list[Token]) -> Structure:
    grammar = lexicon.source_grammar
    between = _function_words(grammar, parsed)
    trailing = between.pop()
    terms = [_term(lexicon, parsed, number, preceding) for number, preceding in enumerate(between)]
    neighbours = _neighbours(grammar, parsed.tokens, sentence, trailing)
    nodes = parse(grammar, terms, neighbours).nodes
    for name in map(grammar.modifiers.get, trailing):
        if nodes and name and name not in DETERMINERS:
            nodes[-1].modifiers.append(name)

    language = grammar.language
    conjunctions = {}
    for node in nodes:
        if node.relation == Relation.CONJUNCT:
            conjunctions[node.link] = _conjunction(lexicon, node.link)
        elif (
            node.link in language.negators
            or node.link not in language.prepositions
            or (node.link == language.infinitive_marker and node.word_class == WordClass.VERB)
        ):
            node.link = ""
    for node in nodes:
        # Inside a phrase, a language with articles says something by leaving one out.
        is_inner = node.link or node.head != NO_HEAD
        if grammar.articles and is_inner and not node.article and node.relation in _WITH_ARTICLES:
            node.article = "none"
    trailing_link = grammar.link_among(trailing)
    if trailing_link not in language.prepositions or trailing_link in grammar.modifier_links:
        trailing_link = ""
    links = {trailing_link, *(node.link for node in nodes)} - {"", *conjunctions}
    return Structure(
        nodes=nodes,
        trailing_link=trailing_link,
        conjunctions=conjunctions,
        dictionary_links={link: link_translations(lexicon, link) for link in sorted(links)},
        head_final=language.head_final,
    )


def _function_words(grammar: Grammar, parsed: Parse) -> list[list[str]]:
    """What is left out before each content word, folded; then what follows the last."""
    taken = {passed.place for passed in parsed.passed} | {word.particle for word in parsed.words}
    places = [-1, *(word.place for word in parsed.words), len(parsed.tokens)]
    return [
        [
            _function_word(grammar, parsed.tokens[at].text)
            for at in range(low + 1, high)
            if at not in taken
        ]
        for low, high in pairwise(places)
    ]


def _function_word(grammar: Grammar, form: str) -> str:
    """A light word such as "other" inflects, and is listed by its lemma."""
    language = grammar.language
    return (
        grammar.words.readings(form)[0].lemma if language.is_content(form) else language.fold(form)
    )


def _term(lexicon: Lexicon, parsed: Parse, number: int, preceding: list[str]) -> WrittenWord:
    word = parsed.words[number]
    following = parsed.words[number + 1 : number + 2]
    is_continued = any(other.place == word.place for other in following)
    is_part = word.text != parsed.tokens[word.place].text and word.particle is None
    text = word.text if is_part else parsed.tokens[word.place].text
    if is_part and parsed.tokens[word.place].text[0].isupper():
        text = lexicon.source.language.capitalise(text)
    return WrittenWord(
        text=text,
        preceding=preceding,
        # Where there are no spaces, the parts are words like any others: a verb and its object too.
        in_compound=is_continued and lexicon.source.language.spaced,
        guess=() if lexicon.source_grammar.inflects else _guess_class(lexicon, word),
        is_verb=word.particle is not None,
    )


def _guess_class(lexicon: Lexicon, word: ParsedWord) -> tuple[float, ...]:
    translations = lexicon.translations(lexicon.source.id(word.lemma))[:GUESSING_TRANSLATIONS]
    shares = [lexicon.target_grammar.word_classes(lemma) for lemma in translations]
    return tuple(
        sum(share / rank for rank, share in enumerate(column, 1))
        for column in zip(*shares, strict=True)
    )


def _neighbours(
    grammar: Grammar, tokens: list[Token], sentence: list[Token], trailing: list[str]
) -> PhraseContext:
    """The function words before the query in its sentence, and the word after it."""
    wanted = [grammar.language.fold(token.text) for token in tokens]
    folded = [grammar.language.fold(token.text) for token in sentence]
    starts = (at for at in range(len(folded)) if folded[at : at + len(wanted)] == wanted)
    start = next(starts, None)
    if start is None:
        return PhraseContext(after="".join(trailing[:1]))
    before: list[str] = []
    for word in reversed(folded[max(start - WORDS_BEFORE, 0) : start]):
        if word not in grammar.language.stop_words:
            break
        before.insert(0, word)
    after = [*trailing, *folded[start + len(wanted) :]]
    return PhraseContext(before, "".join(after[:1]))


def _conjunction(lexicon: Lexicon, link: str) -> str:
    translations = lexicon.translations(lexicon.source.id(link))
    listed = (lemma for lemma in translations if lexicon.target.flags[lemma] & CONJUNCTION)
    lemma = next(listed, UNKNOWN)
    is_plain = link == lexicon.source.language.conjunction or lemma == UNKNOWN
    return lexicon.target.language.conjunction if is_plain else lexicon.target.lemma(lemma)


def stretches(grammar: Grammar, parsed: Parse) -> list[Stretch]:
    """Each run of content words: alone, and with the function word at either end, or both."""
    lemmas = [grammar.token_lemma(token.text) for token in parsed.tokens]
    kept = [at for at, lemma in enumerate(lemmas) if not grammar.transparent[lemma]]
    places = [word.place for word in parsed.words]
    passed = {text.place for text in parsed.passed}
    free = set(kept) - set(places) - passed
    runs = []
    for start, end in combinations(range(len(places) + 1), 2):
        first = places[start]
        last = max(places[end - 1], parsed.words[end - 1].particle or 0)
        splits_compound = first in places[:start] or places[end - 1] in places[end:]
        if splits_compound or passed.intersection(range(first, last)) or first not in kept:
            continue
        inside = [at for at in kept if first <= at <= last]
        before = [at for at in kept if at < first]
        after = [at for at in kept if at > last][:1]
        openings = [
            before[len(before) - size :] for size in range(min(len(before), MOST_OPENING) + 1)
        ]
        openings = [opening for opening in openings if free.issuperset(opening)]
        closings = [[], after] if free.intersection(after) else [[]]
        for opening in openings:
            if parsed.words[start].negated and not opening and first:
                continue
            for closing in closings:
                own = [*opening, *inside, *closing]
                forms = [token.text for token in parsed.tokens[own[0] : own[-1] + 1]]
                stretch = Stretch(
                    words=list(range(start, end)),
                    lemmas=[lemmas[at] for at in own],
                    opens=bool(opening),
                    closes=bool(closing),
                    text=grammar.language.join(forms),
                )
                runs.append(stretch)
    whole = whole_query(grammar, parsed)
    if whole and not parsed.passed and whole.lemmas not in (run.lemmas for run in runs):
        runs.append(whole)
    return runs


def whole_query(grammar: Grammar, parsed: Parse) -> Stretch | None:
    """Every token, however many function words stand at the ends: "once and for all"."""
    forms = [token.text for token in parsed.tokens]
    lemmas = list(map(grammar.token_lemma, forms))
    kept = [at for at, lemma in enumerate(lemmas) if not grammar.transparent[lemma]]
    if not kept or not parsed.words or UNKNOWN in lemmas:
        return None
    return Stretch(
        words=list(range(len(parsed.words))),
        lemmas=[lemmas[at] for at in kept],
        opens=kept[0] < parsed.words[0].place,
        closes=kept[-1] > parsed.words[-1].place,
        text=grammar.language.join(forms),
    )
