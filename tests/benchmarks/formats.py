"""Readers: the memory that a 1 GB TMX takes, speeds on real files, and agreement with
translate-toolkit."""

import argparse
import lzma
import os
import re
import subprocess
import sys
import time
from itertools import count, cycle
from pathlib import Path

from translate.storage import aresource, jsonl10n, po, resx, tmx, ts2, wordfast, xliff, xliff2

from motjuste.catalogue import fetch
from shared.formats.corpora import read_corpus
from shared.formats.dictionaries import read_dictionary
from shared.formats.files.archives import sources
from shared.formats.memories import read_memory, read_units
from shared.formats.options import DEFAULTS
from shared.formats.records import Unit
from shared.formats.resources.pairing import resource_strings
from shared.formats.writers import write_memory
from shared.text import clean

TMX_BYTES = 1 << 30
# The tags around a unit, as we write them.
UNIT_OVERHEAD = 100

# Other tools' test files, with their languages.
MEMORIES = {
    "tmx/test-match-stat-en-ca.tmx": ("en", "ca"),
    "tmx/test-match-stat-en-ca11.tmx": ("en", "ca"),
    "tmx/project_save.tmx": ("en", "fr"),
    "tmx/test-level2.tmx": ("en", "be"),
    "tmx/compliance-kit/ImportTest1A.tmx": ("en", "fr"),
    "tmx/compliance-kit/ImportTest1B.tmx": ("en", "fr"),
    **{f"tmx/compliance-kit/ImportTest1{letter}.tmx": ("en-US", "en-GB") for letter in "CDEFGHJL"},
    "tmx/compliance-kit/ImportTest2A.tmx": ("en", "fr"),
    "po/af-pootle.po": ("en", "af"),
    "po/file-POFilter-be-utf8.po": ("en", "be"),
    "po/virtaal/de.po": ("en", "de"),
    "po/virtaal/ru.po": ("en", "ru"),
    "xliff/en-ca.xlf": ("en", "ca"),
    "xliff/sample-20.xlf": ("en", "fr"),
    "xliff/sample-20-segmented.xlf": ("en", "fr"),
    "xliff/valid_sample-20-translation-candidates.xlf": ("en", "fr"),
    "xliff/Test_stati_sdlxliff.txt_it-IT_en-US.sdlxliff": ("it", "en"),
    "xliff/states.xlf": ("en", "fr"),
    "xliff/file-XLIFFFilter.xlf": ("en", "be"),
    "xliff/file-with-notes-nobase64.po.sdlxliff": ("en", "fr"),
    "mqxliff/02-memoq-de-en.mqxliff": ("de", "en"),
    "qt-ts/Internationalization_ru.ts": ("en", "ru"),
    "wordfast/wordfast_1.txt": ("pt", "en"),
    "wordfast/wordfast_2.txt": ("en", "es"),
}
# Resources with one language each, and translate-toolkit's reader.
RESOURCES = {
    "android/values/strings.xml": aresource.AndroidResourceFile,
    "android/values-ru/strings.xml": aresource.AndroidResourceFile,
    "resx/ResUI.resx": resx.RESXFile,
    "resx/ResUI.ru.resx": resx.RESXFile,
    "i18next/en.json": jsonl10n.JsonNestedFile,
    "i18next/ru.json": jsonl10n.JsonNestedFile,
}
READERS = {
    ".tmx": tmx.tmxfile,
    ".po": po.pofile,
    ".ts": ts2.tsfile,
    ".txt": wordfast.WordfastTMFile,
}
WORDFAST_TAG = re.compile(r"&t\w{1,2};")
# Differences that are printed for each side of a file.
SHOWN = 2


def distinct_units(seed):
    """Real sentences, numbered so that the reader has to remember every one."""
    written = 0
    for number, unit in zip(count(), cycle(seed)):
        numbered = Unit(f"{number} {unit.source}", f"{number} {unit.target}")
        written += len("".join(numbered).encode()) + UNIT_OVERHEAD
        yield numbered
        if written > TMX_BYTES:
            return


def large_tmx(data, work):
    path = work / "large.tmx"
    write_memory(
        path,
        distinct_units(list(read_memory(data / "memories/news.en-ru.tsv.xz", "en", "ru"))),
        "en",
        "ru",
    )
    command = [
        sys.executable,
        "-m",
        "motjuste",
        "read",
        path,
        "--from",
        "en",
        "--to",
        "ru",
        "--as",
        "memory",
    ]
    process = subprocess.Popen(
        command, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True
    )
    counts = process.stderr.read().strip()
    _, status, usage = os.wait4(process.pid, 0)
    assert status == 0, counts
    seconds = usage.ru_utime + usage.ru_stime
    peak = usage.ru_maxrss / 1024
    size = path.stat().st_size / 2**20
    print(f"TMX of {size:,.0f} MB: {seconds:.0f} s of CPU, peak {peak:.0f} MB. {counts}")
    path.unlink()


def timed(name, records):
    start = time.process_time()
    total = sum(1 for _ in records)
    print(f"{name}: {total:,} records in {time.process_time() - start:.1f} s of CPU")


def speeds(data):
    news = data / "corpora/en-news.txt.xz"
    with lzma.open(news) as stream:
        timed("English news, only decompressed (MB)", iter(lambda: stream.read(1 << 20), b""))
    timed("English news", read_corpus(news))
    timed(
        "Wiktionary DSL", read_dictionary(data / "dictionaries/wiktionary.en-ru.dsl.dz", "en", "ru")
    )
    timed("Mueller", read_dictionary(fetch("mueller").path, "en", "ru"))
    timed("Ding", read_dictionary(fetch("ding").path, "de", "en"))
    timed("Hansard TSV", read_memory(data / "memories/hansard.en-fr.tsv.xz", "en", "fr"))


def their_reader(path):
    is_version_2 = b"xliff:document:2" in path.read_bytes()
    return READERS.get(path.suffix, xliff2.Xliff2File if is_version_2 else xliff.xlifffile)


def is_current(unit, suffix):
    """Whether the file's own marks, as translate-toolkit reads them, let a translation stand."""
    if not unit.source or not unit.target or unit.isobsolete():
        return False
    if suffix == ".txt":
        return not unit.metadata["date"].startswith("x")
    return suffix != ".po" or unit.istranslated()


def compare(name, ours, theirs):
    counts = f"{len(ours - theirs)} only ours, {len(theirs - ours)} only theirs"
    print(f"{name}: {len(ours & theirs)} agree, {counts}")
    for side, units in (("ours", ours - theirs), ("theirs", theirs - ours)):
        for texts in sorted(map(sorted, units))[:SHOWN]:
            print(f"    {side}: {' = '.join(text[:70] for text in texts)}")


def resource_agreement(data):
    for name, reader in RESOURCES.items():
        path = data / "formats" / name
        with sources(path, DEFAULTS) as files:
            ours = resource_strings(files[0])
        targets = []
        for unit in reader.parsefile(str(path)).units:
            # translate-toolkit leaves i18next's references as they are.
            if "$t(" in str(unit.target):
                del ours[unit.getid().lstrip(".")]
            else:
                targets.append(unit.target)
        # A plural is one unit with several strings.
        theirs = [text for target in targets for text in getattr(target, "strings", [target])]
        compare(name, distinct_texts(ours.values()), distinct_texts(theirs))


def distinct_texts(texts):
    return {(clean(str(text)),) for text in texts if text and clean(str(text))}


def agreement(data):
    """Pairs are compared without their order, since translate-toolkit takes a unit's first language
    as its source."""
    for name, languages in MEMORIES.items():
        path = data / "formats" / name
        ours = {frozenset(unit) for unit in read_units(path, *languages, untranslated=False)}
        try:
            units = their_reader(path).parsefile(str(path)).units
        except (ValueError, SyntaxError) as error:
            print(f"{name}: we read {len(ours)}; translate-toolkit fails ({str(error)[:60]})")
            continue
        theirs = {
            frozenset(clean(WORDFAST_TAG.sub("", str(text))) for text in (unit.source, unit.target))
            for unit in units
            if is_current(unit, path.suffix)
        }
        compare(name, ours, theirs)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--data", type=Path, required=True)
    parser.add_argument("--work", type=Path, required=True)
    arguments = parser.parse_args()
    data = arguments.data / "data" if (arguments.data / "data").is_dir() else arguments.data
    arguments.work.mkdir(parents=True, exist_ok=True)
    large_tmx(data, arguments.work)
    speeds(data)
    agreement(data)
    resource_agreement(data)


if __name__ == "__main__":
    main()
