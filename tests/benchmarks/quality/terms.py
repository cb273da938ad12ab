"""Terms against human word links, by van der Eijk's (1993) definitions.

The test terms are the English noun phrases (adjectives, then nouns) of the linked sentences whose
links form a closed span: every word of the phrase is linked, and no word inside the span is linked
outside the phrase. Those sentences are added to the memory. Recall is the share of terms with a
human translation among those listed; precision is the share of these in which it comes first.
Phrases are compared by their lemmas, without articles.
"""

import argparse
from collections import defaultdict
from pathlib import Path

from services.terminology.learning.bitext import Bitext
from services.terminology.learning.extraction.noun_phrases import PLAIN, noun_phrases
from services.terminology.learning.extraction.terms import TermOptions, extract_terms
from shared.formats.memories import read_memory
from shared.formats.records import Unit
from shared.text import fold, language

SETS = {
    "test": (("nl", "mixed.en-nl", "xlwa.en-nl.test"), ("de", "news.en-de", "rwth.en-de.test")),
    "dev": (("nl", "mixed.en-nl", "xlwa.en-nl.dev"), ("ru", "news.en-ru", "xlwa.en-ru.dev")),
}
# The paper's lists have no set length. This is long enough that more changes nothing but the time.
LONG = 30
RUNS = {
    "links": TermOptions(),
    **{f"links --threshold {share}": TermOptions(threshold=share) for share in (0.25, 0.5, 0.75)},
    **{
        f"eijk --threshold {share}": TermOptions("eijk", share, translations=LONG)
        for share in (0.1, 0.25, 0.5, 0.75, 0.9)
    },
    "eijk --no-position": TermOptions("eijk", position=False, translations=LONG),
    "eijk --complements": TermOptions("eijk", complements=True, translations=LONG),
    **{
        method + " --no-position" * (not position): TermOptions(
            method, position=position, translations=LONG
        )
        for method in ("mi", "mi-filtered", "phi2")
        for position in (True, False)
    },
}


def key(code, text):
    rules = language(code)
    words = [token.text for token in rules.tokenize(text) if token.is_word]
    return tuple(rules.lemma(word.lower()) for word in words if fold(word) not in rules.articles)


def closed_span(links, first, last):
    """The target words, first and last, that source words `first` to `last` and no others are
    linked to."""
    inside = [(i, j) for i, j in links if first <= i <= last]
    if len({i for i, _ in inside}) <= last - first:
        return None
    low = min(j for _, j in inside)
    high = max(j for _, j in inside)
    return (
        None if any(low <= j <= high and not first <= i <= last for i, j in links) else (low, high)
    )


def gold_terms(side, code, rows):
    """Each test term's translations, by its links. `rows` are the first units of `side`."""
    gold = defaultdict(set)
    rules = language(code)
    phrases = noun_phrases(side)
    phrases = phrases.where((phrases.kinds == PLAIN) & (side.owners[phrases.starts] < len(rows)))
    for start, end in zip(phrases.starts, phrases.ends, strict=True):
        source, target, listed = rows[side.owners[start]]
        links = [tuple(map(int, link.split("-"))) for link in listed.split() if "-" in link]
        span = closed_span(
            links,
            source[: side.spans[start, 0]].count(" "),
            source[: side.spans[end - 1, 1]].count(" "),
        )
        words = target.split(" ")[span[0] : span[1] + 1] if span else []
        # Annotators often tie a noun to the article or preposition before its translation.
        while words and fold(words[0]) in rules.articles | rules.prepositions:
            words.pop(0)
        if key(code, " ".join(words)):
            gold[key("en", side.text(start, end))].add(key(code, " ".join(words)))
    return gold


def listed_translations(terms, code, gold):
    listed = {}
    for term in sorted(terms, key=lambda term: -term.count):
        if (words := key("en", term.text)) in gold and words not in listed:
            listed[words] = [key(code, translation.text) for translation in term.translations]
    return listed


def load(data, code, memory, linked):
    lines = (data / "alignments" / f"{linked}.tsv").read_text().rstrip("\n").split("\n")
    rows = [line.split("\t") for line in lines]
    units = [Unit(*row[:2]) for row in rows] + list(
        read_memory(data / "memories" / f"{memory}.tsv.xz", "en", code)
    )
    bitext = Bitext.of("en", code, units)
    return bitext, gold_terms(bitext.source, code, rows), range(len(rows))


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--data", type=Path, required=True)
    parser.add_argument("--work", type=Path)
    parser.add_argument("--set", choices=SETS, default="test")
    parser.add_argument("--quick", action="store_true", help="only the default method")
    arguments = parser.parse_args()
    for code, memory, linked in SETS[arguments.set]:
        bitext, gold, linked_units = load(arguments.data, code, memory, linked)
        print(f"en-{code}: {len(gold)} terms, {len(bitext.source.texts):,} units")
        for name, settings in list(RUNS.items())[: 1 if arguments.quick else None]:
            listed = listed_translations(extract_terms(bitext, settings, linked_units), code, gold)
            recalled = [
                term
                for term, translations in listed.items()
                if gold[term].intersection(translations)
            ]
            first = sum(listed[term][0] in gold[term] for term in recalled)
            recall = len(recalled) / len(gold)
            precision = first / max(len(recalled), 1)
            print(f"  {name:28} recall {recall:.1%}  precision {precision:.1%}", flush=True)


if __name__ == "__main__":
    main()
