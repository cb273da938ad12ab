"""Whether a file is a memory, a glossary, a dictionary or a corpus, told from its content."""

import glob
import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import islice
from os.path import commonprefix
from pathlib import Path
from statistics import median
from typing import Literal, NamedTuple

from shared.errors import FileError
from shared.formats.bilingual import BilingualPart, Pair, bilingual_parts, shows_languages
from shared.formats.corpora import file_passages
from shared.formats.direction import (
    could_be,
    identified_language,
    likelier_language,
    other_language,
)
from shared.formats.files.archives import display_name, matches_member, sources
from shared.formats.files.source import DEFAULTS, Location, OtherFormat, ReadOptions, Report, Source
from shared.formats.options import CORPUS_FORMATS, DICTIONARY_FORMATS, TERMBASE_FORMATS
from shared.formats.records import Term
from shared.formats.resources.names import resource_name
from shared.languages import same_language

Role = Literal["memory", "glossary", "dictionary", "corpus"]

# Pairs or passages that a file is judged by.
SAMPLE_SIZE = 200
# A list of words with more rows than this is a dictionary: nobody enforces so many terms.
LONGEST_GLOSSARY = 20_000
# Words in the median term; segments have more. In a script with no spaces, a word is taken to be
# this many bytes, which few words of any other script pass.
LONGEST_TERM = 3
BYTES_A_WORD = 15
# The share of rows that end as sentences from which a table is a memory, and of those that list
# several translations from which it is a dictionary.
SENTENCE_SHARE = 0.3
LIST_SHARE = 0.3
# The share of a document's text that its tables must hold for it to count as a table.
TABLE_SHARE = 0.5

_ENDS_SENTENCE = re.compile(r"""[.!?…。！？]["'”’»)]*$""")
_NAMES = {
    "tmx": "TMX, a format of translation memories",
    "xliff": "XLIFF, a document with its translation",
    "sdltm": "a Trados memory",
    "workbench": "a memory of Trados Workbench",
    "wordfast": "a Wordfast memory",
    "parallel": "text with its translation, line by line",
    "tbx": "TBX, a format of glossaries",
    "multiterm": "a MultiTerm termbase",
}


@dataclass(frozen=True)
class Finding:
    """What some files are for. `path` and `member` select them in a recipe."""

    path: str
    member: str | None
    role: Role
    format: str
    languages: tuple[str, ...]  # the source and the target, or the one language of a corpus
    reason: str


class _Verdict(NamedTuple):
    role: Role
    languages: tuple[str, ...]
    reason: str


class _Judged(NamedTuple):
    files: list[Source]
    format: str
    verdict: _Verdict


def identify(
    path: Location,
    source: str,
    target: str,
    options: ReadOptions = DEFAULTS,
    report: Report | None = None,
) -> list[Finding]:
    """One finding for a file, or for a folder or archive of one kind; several for a mixed one.

    Files that are of no use are named in the report. Fails, with the cause, if all are.
    """
    report = report or Report()
    # The trial readings have a report of their own: the build will read everything again.
    trial = Report()
    with sources(path, options, trial, (source, target)) as files:
        parts = bilingual_parts(files, source, target, "a memory, a glossary or a corpus")
        report.skipped += trial.skipped
        report.warnings += trial.warnings
        failures = [trial.first_failure] if trial.first_failure else []
        judged = []
        for part in parts:
            try:
                judged.append(_Judged(part.files, part.format, _judge(part, source, target)))
            except FileError as error:
                failures.append(error)
                report.skip("files of no use", error.detail)
    if not judged:
        raise failures[0] if failures else FileError(display_name(path), "it has nothing to read.")
    whole = display_name(path)
    if len({_kind(part) for part in judged}) == 1 and not failures:
        return [_finding(whole, options.member, judged)]
    return _findings(whole, files, judged)


def _judge(part: BilingualPart, source: str, target: str) -> _Verdict:
    file = part.files[0]
    try:
        return _bilingual(part, source, target)
    except FileError as error:
        is_one_language = isinstance(error, OtherFormat) and len(part.files) == 1
        is_prose = part.format in CORPUS_FORMATS and not _is_tabbed(part)
        if not is_prose and not is_one_language:
            raise
    return _corpus(file, _passages(file, SAMPLE_SIZE), source, target)


def _passages(file: Source, count: int) -> list[str]:
    return [passage.text for passage in islice(file_passages(file), count)]


def _bilingual(part: BilingualPart, source: str, target: str) -> _Verdict:
    file = part.files[0]
    sample = list(islice((pair for pair in part.pairs if pair.target.strip()), SAMPLE_SIZE))
    if not sample:
        raise file.error(f"it has no translations from {source} to {target}.")
    languages = (source, target)
    if part.format in (*DICTIONARY_FORMATS, "jsonl"):
        return _Verdict("dictionary", languages, f"it is a dictionary in the format {part.format}")
    if not part.is_table:
        role: Role = "glossary" if part.format in TERMBASE_FORMATS else "memory"
        name = _NAMES.get(part.format, f"software strings with translations ({part.format})")
        return _Verdict(role, languages, f"it is {name}")
    if not _is_mainly_table(part, sample, source, target):
        raise file.other_format("it is not a table.")
    role, reason = _table_role(part, sample)
    return _Verdict(role, languages, reason)


def _is_mainly_table(part: BilingualPart, sample: list[Pair], source: str, target: str) -> bool:
    if part.format not in CORPUS_FORMATS or _is_tabbed(part):
        return True
    in_table = sum(len(pair.source) + len(pair.target) for pair in sample)
    # Each cell of a document's table is a passage, and each line of plain text.
    count = SAMPLE_SIZE if part.format == "text" else 2 * SAMPLE_SIZE
    in_all = sum(map(len, _passages(part.files[0], count)))
    return in_table > TABLE_SHARE * in_all and shows_languages(sample, source, target)


def _is_tabbed(part: BilingualPart) -> bool:
    lines = [line for line in part.files[0].opening.split("\n") if line.strip()]
    tabbed = sum("\t" in line.strip() for line in lines)
    return part.format == "text" and tabbed > TABLE_SHARE * len(lines)


def _table_role(part: BilingualPart, sample: list[Pair]) -> tuple[Role, str]:
    if any(isinstance(pair, Term) for pair in sample):
        return "glossary", "it is a table of terms, with their concepts or statuses"
    if not _has_terms(sample):
        return "memory", "it is a table of sentences with their translations"
    lists = sum(bool(re.search("[,;] ", pair.target)) for pair in sample)
    if lists > LIST_SHARE * len(sample):
        return "dictionary", "it is a table of words, many with a list of translations"
    if sum(1 for _ in islice(part.pairs, LONGEST_GLOSSARY)) + len(sample) > LONGEST_GLOSSARY:
        return "dictionary", f"it is a table of over {LONGEST_GLOSSARY:,} words with translations"
    return "glossary", "it is a table of terms with their translations"


def _has_terms(sample: list[Pair]) -> bool:
    """Whether either side is short. The other may be a list, or have no spaces to count."""
    originals = [pair.source.strip() for pair in sample]
    if sum(bool(_ENDS_SENTENCE.search(text)) for text in originals) > SENTENCE_SHARE * len(sample):
        return False
    translations = [pair.target.strip() for pair in sample]
    lengths = (median(map(_length_in_words, side)) for side in (originals, translations))
    return min(lengths) <= LONGEST_TERM


def _length_in_words(text: str) -> float:
    return max(len(text.split()), len(text.encode()) / BYTES_A_WORD)


def _corpus(file: Source, passages: list[str], source: str, target: str) -> _Verdict:
    text = " ".join(passages)
    if not text:
        raise file.error("it has no text to read.")
    language = likelier_language(text, source, target)
    evidence = "its letters and function words"
    if language is None or other_language(passages, language):
        stated = resource_name(file).language
        guess = identified_language(text) or stated
        language = next((code for code in (source, target) if same_language(code, guess)), None)
        evidence = "its name" if guess == stated else "its spelling"
        if guess and language is None:
            raise file.other_languages(f"its text is in {guess}, not {source} or {target}.")
    if language is None or not could_be(text, language):
        raise file.error(f"it is text, but nothing shows whether it is {source} or {target}.")
    return _Verdict("corpus", (language,), f"it is text in one language: {language}, by {evidence}")


def _kind(part: _Judged) -> tuple[str, ...]:
    return (part.verdict.role, *part.verdict.languages)


def _finding(path: str, member: str | None, parts: Sequence[_Judged]) -> Finding:
    verdict = parts[0].verdict
    reason = verdict.reason
    if len(parts) > 1:
        reason = f"{len(parts):,} files are alike; of {parts[0].files[0].filename}, {reason}"
    return Finding(path, member, verdict.role, parts[0].format, verdict.languages, reason)


def _findings(path: str, files: list[Source], judged: list[_Judged]) -> list[Finding]:
    """One for all the parts of a kind if a pattern selects just them, or else one for each."""
    kinds: dict[tuple[str, ...], list[_Judged]] = {}
    for part in judged:
        kinds.setdefault((*_kind(part), part.format), []).append(part)
    findings = []
    for parts in kinds.values():
        own = [file for part in parts for file in part.files]
        pattern = _pattern(path, own)
        if sum(matches_member(file.name, pattern) for file in files) == len(own):
            findings.append(_finding(path, pattern, parts))
        else:
            findings += [_finding(path, _pattern(path, part.files), [part]) for part in parts]
    return findings


def _pattern(path: str, files: list[Source]) -> str:
    """A glob for these files: what their names start with, and what they end with."""
    names = [file.name.removeprefix(f"{Path(path).as_posix()}/") for file in files]
    if len(names) == 1:
        return glob.escape(names[0])
    start = commonprefix(names)  # noqa: RUF071
    backwards = [name.removeprefix(start)[::-1] for name in names]
    end = commonprefix(backwards)[::-1]  # noqa: RUF071
    return f"{glob.escape(start)}*{glob.escape(end)}"
