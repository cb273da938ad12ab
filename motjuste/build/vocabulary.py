"""A language's vocabulary: the corpus's lemmas, extended by those of dictionaries, vectors and
memories."""

import json
from pathlib import Path

import numpy as np

from motjuste.build.lemmas import as_name, flags_of
from motjuste.build.steps import Output
from shared.arrays import FloatArray
from shared.pack.corpus import Corpus
from shared.pack.stores import Strings, write_strings, write_table
from shared.pack.vocabulary import form_key, pack_readings
from shared.text import Language, language

# A word that a corpus lacks is taken to occur this often in it.
UNSEEN_COUNT = 0.3
# Frequencies are reckoned as if the corpus had at least this many words, or an unseen word would
# look common.
LEAST_CORPUS = 1_000_000
# By Zipf's law, the word at rank r takes about this share of a text, divided by r.
ZIPF_CONSTANT = 0.08
# Ranks are counted from here, since the law overrates the commonest words.
FIRST_RANK = 10


def lemmatise_listed(folder: Path, code: str, listed: Output, merged: Output) -> None:
    """Read the forms of an input that the corpus does not have."""
    known = set(Strings(merged / "keys.txt").all())
    analyse = language(code).analyse
    new = (key for key in Strings(listed / f"{code}.keys.txt").all() if key not in known)
    write_strings(folder / "readings.txt", (f"{key}\t{pack_readings(analyse(key))}" for key in new))


def build_vocabulary(
    folder: Path, indexed: Output, listed: list[Output], imported: Output | None
) -> None:
    """Ids depend only on the inputs before them, so a longer `listed` keeps the ids of a shorter
    one."""
    corpus = Corpus(indexed.folder)
    rules = language(corpus.code)
    lemmas = Strings(indexed / "lemma_strings.txt").all()
    spellings = Strings(indexed / "spellings.txt").all()
    ids = {lemma: number for number, lemma in enumerate(lemmas)}
    readings: dict[str, str] = {}
    for part in (indexed, *listed):
        for line in Strings(part / "readings.txt").all():
            key, _, packed = line.partition("\t")
            readings.setdefault(key, packed)
            for lemma in packed.split("\t")[::3]:
                ids.setdefault(lemma, len(ids))
    added = list(ids)[len(lemmas) :]
    spellings += _spellings(rules, added, readings)

    counts = np.concatenate([corpus.counts, np.zeros(len(added), np.int64)])
    rates = np.maximum(counts, UNSEEN_COUNT) / max(corpus.words, LEAST_CORPUS)
    if imported:
        ranked = Strings(imported / "words.txt").all()
        rates = np.maximum(rates, _rates_by_rank(rules, ranked, readings, ids))
    write_strings(folder / "lemmas.txt", ids)
    write_strings(folder / "spellings.txt", spellings)
    np.save(folder / "counts.npy", counts.astype(np.int32))
    np.save(folder / "zipf.npy", (np.log10(rates) + 9).astype(np.float32))
    np.save(
        folder / "flags.npy",
        np.append(corpus.flags, [flags_of(rules, lemma) for lemma in added]).astype(np.uint8),
    )
    write_table(
        folder / "ids.lmdb",
        ((lemma.encode(), ids[lemma].to_bytes(4, "little")) for lemma in sorted(ids)),
    )
    write_table(
        folder / "forms.lmdb", ((key.encode(), readings[key].encode()) for key in sorted(readings))
    )
    facts = {
        "language": corpus.code,
        "words": corpus.words,
        "lemmatiser": rules.lemmatiser,
        "function_words": indexed.facts["function_words"],
    }
    (folder / "vocabulary.json").write_text(json.dumps(facts))


def _spellings(rules: Language, lemmas: list[str], readings: dict[str, str]) -> list[str]:
    """How to show the lemmas that the corpus lacks."""
    if rules.lemmas_are_stems:
        longest_first = sorted(readings, key=len, reverse=True)
        shortest_form = {readings[key].partition("\t")[0]: key for key in longest_first}
        return [shortest_form.get(lemma, lemma) for lemma in lemmas]
    names = {lemma for lemma in lemmas if rules.capitalise(lemma) in readings} - readings.keys()
    return [as_name(rules, lemma) if lemma in names else lemma for lemma in lemmas]


def _rates_by_rank(
    rules: Language, words: list[str], readings: dict[str, str], ids: dict[str, int]
) -> FloatArray:
    """Files of vectors list their words commonest first, which says more than a thin corpus
    does."""
    lemmas = [ids[readings[form_key(word, rules)].partition("\t")[0]] for word in words]
    ranks = FIRST_RANK + np.arange(len(words))
    return np.bincount(np.array(lemmas, np.intp), ZIPF_CONSTANT / ranks, len(ids)).astype(float)
