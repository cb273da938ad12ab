"""What each language gets from a small memory: English with each column of NTREX."""

import lzma
import re
import time
from typing import NamedTuple

from motjuste.build.pipeline import build
from motjuste.evaluation.typing import simulate
from motjuste.wiring import local_services
from shared.contracts.completion import KeyPress
from shared.formats.records import Unit
from shared.languages import base_language, is_unspaced
from tests.benchmarks.measuring import folders
from tests.support.gateway import gateway_client

ENGLISH = "en-US"
BUILT_LINES = 1800
QUERIES = 50
TYPED_EVERY = 10  # of the lines held out; typing them all takes a quarter of an hour

# Terms and an inflected form of each, written without looking at what the lemmatisers do. Chinese,
# Thai and Vietnamese do not inflect, so there the term is only sought in running text.
TERMS = {
    "ar": "طفل:الطفل حكومة:للحكومة شركة:الشركات رئيس:والرئيس",
    "cs": "dítě:dětí vláda:vládou společnost:společnosti prezident:prezidenta",
    "en": "child:children government:governments company:companies say:said",
    "es": "niño:niños gobierno:gobiernos empresa:empresas decir:dijo",
    "fr": "enfant:enfants gouvernement:gouvernements entreprise:entreprises déclarer:déclaré",
    "he": "ילד:הילדים ממשלה:הממשלה חברה:חברות נשיא:לנשיא",
    "hi": "बच्चा:बच्चों सरकार:सरकारों कंपनी:कंपनियों महिला:महिलाओं",
    "hr": "dijete:djeteta vlada:vlade tvrtka:tvrtke predsjednik:predsjednika",
    "it": "bambino:bambini governo:governi azienda:aziende dire:detto",
    "ja": "述べる:述べた 語る:語った 高い:高く 受ける:受けて",
    "ko": "어린이:어린이들이 정부:정부는 회사:회사의 대통령:대통령이",
    "nb": "barn:barna regjering:regjeringen selskap:selskapet si:sa",
    "pl": "dziecko:dzieci rząd:rządu firma:firmy prezydent:prezydenta",
    "pt": "criança:crianças governo:governos empresa:empresas dizer:disse",
    "sr-Cyrl": "дете:детета влада:владе компанија:компаније председник:председника",
    "sr-Latn": "dete:deteta vlada:vlade kompanija:kompanije predsednik:predsednika",
    "th": "เด็ก:เด็ก รัฐบาล:รัฐบาล บริษัท:บริษัท ประธานาธิบดี:ประธานาธิบดี",
    "tr": "çocuk:çocukların hükümet:hükümetin şirket:şirketi başkan:başkanı",
    "uk": "дитина:дітей уряд:уряду компанія:компанії президент:президента",
    "vi": "trẻ_em:trẻ_em chính_phủ:chính_phủ công_ty:công_ty tổng_thống:Tổng_thống",
    "zh-CN": "儿童:儿童 政府:政府 公司:公司 总统:总统",
    "zh-TW": "兒童:兒童 政府:政府 公司:公司 總統:總統",
}


class Column(NamedTuple):
    tag: str
    built: list[Unit]  # English first
    held_out: list[Unit]


def columns(data):
    with lzma.open(data / "memories" / "ntrex.tsv.xz", "rt", encoding="utf-8") as file:
        header, *rows = (line.rstrip("\n").split("\t") for line in file)
    for number, tag in enumerate(header):
        units = [Unit(row[header.index(ENGLISH)], row[number]) for row in rows]
        if tag != ENGLISH:
            yield Column(tag, units[:BUILT_LINES], units[BUILT_LINES:])


def build_pack(column, work):
    """Into one folder for all, so that the English side is counted once."""
    rows = [(ENGLISH, column.tag), *column.built]
    (work / "ntrex.tsv").write_text("".join("\t".join(row) + "\n" for row in rows), "utf-8")
    (work / "ntrex.toml").write_text(
        f'pairs = ["{ENGLISH}-{column.tag}", "{column.tag}-{ENGLISH}"]\nwordnet = false\n'
        f'[[memory]]\nsource = "{ENGLISH}"\ntarget = "{column.tag}"\npath = "ntrex.tsv"\n'
    )
    return build(work / "ntrex.toml", work / "ntrex", workers=1, quiet=True)


def whole(phrase, tag):
    """A pattern for the phrase as it stands, and between spaces if the language has them."""
    escaped = re.escape(phrase)
    return re.compile(escaped if is_unspaced(tag) else rf"(?<!\S){escaped}(?![^\s.,])")


def matches_found(client, column):
    """Of stored sentences with their middle tenth cut out, the share whose own unit comes first."""
    units = column.built[:: BUILT_LINES // QUERIES]
    edited = [text[: len(text) * 9 // 20] + text[len(text) * 11 // 20 :] for _, text in units]
    body = {"source": column.tag, "target": ENGLISH, "segments": edited, "expressions": 0}
    segments = client.post("/v1/segments", json=body).json["segments"]
    firsts = [[match["target"].split() for match in row["matches"][:1]] for row in segments]
    right = [first == [unit.source.split()] for first, unit in zip(firsts, units, strict=True)]
    return sum(right) / len(right)


def terms_found(client, column):
    """Each form is sought in a line that has it, a held-out one if possible, or else alone."""
    listed = TERMS.get(column.tag) or TERMS[base_language(column.tag)]
    pairs = [pair.replace("_", " ").split(":") for pair in listed.split()]
    languages = {"source": column.tag, "target": ENGLISH}
    lines = [unit.target for unit in column.held_out + column.built]
    count = 0
    for term, form in pairs:
        entries = [{"source": term, "target": "term"}]
        client.put(f"/v1/glossaries/{column.tag}", json=languages | {"entries": entries})
        line = next(filter(whole(form, column.tag).search, lines), form)
        body = {"segments": [line], "glossaries": [column.tag], "expressions": 0, "matches": 0}
        answer = client.post("/v1/segments", json=languages | body).json
        count += any(hit["text"] == form for hit in answer["segments"][0]["expressions"])
    return f"{count} of {len(pairs)}"


def phrases_of(text, tag):
    if is_unspaced(tag):
        size = 8 if tag == "th" else 3
        return [text[start : start + size] for start in range(len(text) - size)]
    words = text.split()
    return [" ".join(words[start : start + 2]) for start in range(len(words) - 1)]


def concordance_recall(client, column):
    """Of the units that hold a phrase of a held-out line letter for letter, the share found."""
    stored = "\n".join(unit.target for unit in column.built)
    shares = []
    for _, text in column.held_out:
        plain = (
            phrase for phrase in phrases_of(text, column.tag) if not re.search(r"[\d.,]", phrase)
        )
        longest_first = sorted(plain, key=len, reverse=True)
        phrase = next((phrase for phrase in longest_first if phrase in stored), None)
        pattern = whole(phrase or "", column.tag)
        holding = {unit.source for unit in column.built if phrase and pattern.search(unit.target)}
        if not 0 < len(holding) <= 100:
            continue
        query = {"source": column.tag, "target": ENGLISH, "text": phrase, "limit": 200}
        units = client.get("/v1/memory", query_string=query).json.get("units", [])
        returned = {unit["target"] for unit in units}
        shares.append(sum(" ".join(text.split()) in returned for text in holding) / len(holding))
        if len(shares) == QUERIES:
            break
    return sum(shares) / len(shares)


def keys_saved(pack, column, work):
    complete = local_services(work / "ntrex").completion.complete
    request = KeyPress(pack.id, ENGLISH, column.tag, text="", prefix="", limit=5)
    return simulate(complete, request, column.held_out[::TYPED_EVERY]).saved


def main():
    data, work = folders(__doc__)
    print("| Language | Words from | Matches | Terms | Concordance | Keys saved |")
    print("|---|---|---|---|---|---|")
    for column in columns(data):
        pack = build_pack(column, work)
        client = gateway_client(work / "ntrex", work / "ntrex-data")
        cells = [
            column.tag,
            pack.manifest["lemmatisers"][column.tag],
            f"{matches_found(client, column):.0%}",
            terms_found(client, column),
            f"{concordance_recall(client, column):.0%}",
            f"{keys_saved(pack, column, work):.0f}%",
        ]
        print(f"| {' | '.join(cells)} |", flush=True)
    print(f"{time.process_time():.0f} s of processor time")


if __name__ == "__main__":
    main()
