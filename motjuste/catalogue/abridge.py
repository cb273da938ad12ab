"""The general vocabulary of Ding. The rest is terminology, which a small corpus cannot attest, and
slows a build."""

import re
from pathlib import Path

from shared.formats.dictionary.articles import without_brackets
from shared.formats.files.archives import sources
from shared.formats.files.source import DEFAULTS

# Words in a phrase under a headword that is kept: enough for a collocation, too few for a sentence.
LONGEST_PHRASE = 3
# Letters in a word that is kept in spite of a specialist label, as "Auge" and "Wort" have.
LONGEST_BASIC_WORD = 7

_SPECIALIST = re.compile(
    r"\[(ornith|zool|bot|myc|techn|mach|electr|telco|constr|textil|chem|biochem|pharm|med|anat|biol|min|geol"
    r"|phys|math|astron|naut|aviat|cook|agr|ling|mus|hist|obs)\.\]"
)
_PUBLIC_LIFE = re.compile(r"\[(pol|soc|econ|jur|envir)\.\]")
_NOUN = re.compile(r"\{(m|f|n|pl)\}")


def abridge_ding(folder: Path) -> None:
    """Replace the dictionary in a folder by its general part."""
    (whole,) = folder.iterdir()
    with sources(whole, DEFAULTS) as (file,):
        lines = [
            kept
            for line in file.lines()
            if (kept := line if line.startswith("#") else _general(line))
        ]
    whole.unlink()
    (folder / "ding.de-en.txt").write_text("\n".join(lines) + "\n", "utf-8")


def _general(line: str) -> str:
    german, _, english = (side.split(" | ") for side in line.partition(" :: "))
    if len(german) != len(english) or not _is_general(german[0], english[0]):
        return ""
    kept = [
        (one, other)
        for at, (one, other) in enumerate(zip(german, english, strict=True))
        if at == 0 or ("{" not in one and max(_shortest(one), _shortest(other)) <= LONGEST_PHRASE)
    ]
    return " :: ".join(" | ".join(side) for side in zip(*kept, strict=True))


def _is_general(german: str, english: str) -> bool:
    is_word = _shortest(english) == 1
    if _SPECIALIST.search(german):
        return (
            is_word
            and min(len(word.strip()) for word in without_brackets(german).split(";"))
            <= LONGEST_BASIC_WORD
        )
    # Most nouns with no one-word translation are compounds, whose parts have entries of their own.
    return is_word or not _NOUN.search(german) or bool(_PUBLIC_LIFE.search(german))


def _shortest(synonyms: str) -> int:
    return min(
        len(synonym.partition(" /")[0].split()) for synonym in without_brackets(synonyms).split(";")
    )
