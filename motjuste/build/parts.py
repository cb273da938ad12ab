"""Steps that make the services' folders. Each imports its own builder, so a change to one leaves
the rest cached."""

from pathlib import Path
from typing import Any

import numpy as np

from motjuste.build.steps import Output
from motjuste.build.stored import BilingualRows, load_originals, load_rows, load_units, unit_tags
from shared.formats.records import Entry, Slot, Tagged, WordNetLemma
from shared.pack.corpus import Corpus
from shared.pack.sparse import Links
from shared.pack.stores import Strings
from shared.pack.vocabulary import Vocabulary


def bigrams(folder: Path, indexed: Output, block: int) -> None:
    from services.bigrams.build import build

    build(folder, Corpus(indexed.folder), block)


def concordance(folder: Path, indexed: Output, block: int) -> None:
    from services.concordance.build import build

    build(folder, Corpus(indexed.folder), block)


def similarity(folder: Path, indexed: Output) -> None:
    from services.similarity.build import build

    build(folder, Corpus(indexed.folder))


def imported_similarity(
    folder: Path, indexed: Output, vocabulary: Output, imported: Output
) -> None:
    from services.similarity.build import build_imported

    forms = Strings(imported / "words.txt").all()
    vectors = np.load(imported / "vectors.npy")
    build_imported(folder, Corpus(indexed.folder), Vocabulary(vocabulary.folder), forms, vectors)


def bridge(folder: Path, code: str, source: Output, target: Output, linked: Output) -> None:
    from services.similarity.mapping import build_mapping

    build_mapping(folder, source.folder, target.folder, Links(linked / f"{code}.links"))


def dictionary(
    folder: Path, first: Output, second: Output, dictionaries: list[BilingualRows]
) -> dict[str, Any]:
    from services.dictionary.build import DictionarySource, build

    opened = [
        DictionarySource(given.name, given.first_language, (Entry(*row) for row in given.load()))
        for given in dictionaries
    ]
    return {"entries": build(folder, Vocabulary(first.folder), Vocabulary(second.folder), opened)}


def semantics(
    folder: Path,
    vocabularies: dict[str, Output],
    usas: list[tuple[str, Output]],
    titles: dict[str, str],
    wordnet: list[tuple[str, Output]],
    linked: dict[tuple[str, str], Output],
) -> None:
    from services.semantics.build import Lexicons, build

    tagged: dict[str, list[Tagged]] = {code: [] for code in vocabularies}
    for code, lexicon in usas:
        tagged[code] += [
            Tagged(tuple(Slot(*slot) for slot in slots), tags)
            for slots, tags in load_rows(lexicon.folder)
        ]
    wordnets: dict[str, list[WordNetLemma]] = {code: [] for code, _ in wordnet}
    for code, part in wordnet:
        wordnets[code] += [WordNetLemma(*row) for row in load_rows(part.folder)]
    links = {
        direction: Links(part / f"{direction[0]}.links")
        for pair, part in linked.items()
        for direction in (pair, pair[::-1])
    }
    opened = {code: Vocabulary(part.folder) for code, part in vocabularies.items()}
    build(folder, opened, Lexicons(tagged, titles, wordnets), links)


def ranking(folder: Path, weights: str) -> None:
    (folder / "weights.json").write_text(weights, encoding="utf-8")


def terminology(
    folder: Path, source: str, target: str, memories: list[BilingualRows]
) -> dict[str, Any]:
    from services.terminology.build import build
    from services.terminology.variants import write_variants

    units = load_units(source, memories)
    build(folder, source, target, units, load_originals(source, memories))
    for code in (source, target):
        write_variants(folder / code, unit_tags(source, memories, code))
    return {"units": len(units)}
