"""Small files that were once misread, through `motjuste read`."""

from pathlib import Path

import pytest
from click.testing import CliRunner

from motjuste.commands.files.read import command
from shared.errors import FileError

FOLDER = Path(__file__).parent / "cases"

ENGLISH = ["Close the valve.", "Check the oil level.", "The pump is running."]
GERMAN = ["Schließen Sie das Ventil.", "Prüfen Sie den Ölstand.", "Die Pumpe läuft."]
THREE = [f"{one} | {other}" for one, other in zip(ENGLISH, GERMAN, strict=True)]
EN_DE = "--from en --to de"
GLOSSARY = f"{EN_DE} --as glossary"
TERMS = ["valve | Ventil", "pump | Pumpe", "oil level | Ölstand"]
MEMOQ_TERMS = [
    "valve | Klappe |  | forbidden",
    "valve | Ventil",
    "pump | Pumpe",
    "pump | Förderer",
]

READ = {
    "zh.tmx --from en --to zh-Hans": ["folder | 文件夹", "default | 默认"],
    "zh.tmx --from en --to zh-Hant": ["folder | 資料夾", "default | 預設"],
    "ptdir --from en --to pt-BR": ["screen | tela"],
    "ptdir --from pt-PT --to en": ["ecrã | screen"],
    "pt.tmx --from en --to pt-BR": ["the file | o arquivo"],
    "pt-terms.csv --from en --to pt-BR --as glossary": ["screen | tela"],
    "no.tmx --from en --to nb": ["file | fil"],
    "plural-ar.po --from en --to ar": ["One file | ملف واحد", "%d files | %d ملفات"],
    "cjk-accel.po --from en --to zh --as memory": ["Open file | 打开文件", "Save | 保存"],
    "th.csv --from en --to th": ["water | น้ำ", "Close the valve. | กรุณาปิดวาล์ว"],
    f"memoq-tb-min.csv {GLOSSARY}": [
        "valve | Ventil | A device that controls flow",
        "pump | Pumpe | A device that moves fluid",
    ],
    f"memoq-tb.csv {GLOSSARY}": MEMOQ_TERMS,
    f"memoq-tb.csv {GLOSSARY} --columns English,German": MEMOQ_TERMS,
    f"crowdin-gloss.csv {GLOSSARY}": [
        "valve | Ventil | A flow control",
        "valve | Klappe | A flow control | forbidden",
    ],
    f"iate.csv {GLOSSARY}": ["valve | Ventil", "pump | Pumpe"],
    f"key-first.csv {EN_DE}": [THREE[0], THREE[2], THREE[1]],
    f"multiline-cell.tsv {EN_DE}": [
        THREE[0],
        "Check the oil level. Then start. | Prüfen Sie den Ölstand. Dann starten.",
        THREE[2],
    ],
    f"d.mqxliff {EN_DE}": [
        *THREE,
        "Press Start. | Start drücken.",
        "Shut the valve. | Das Ventil schließen.",
    ],
    f"tracked.sdlxliff {EN_DE}": ["Close the valve. | Das Ventil schließen."],
    f"weblate.csv {EN_DE}": THREE[:1],
    f"opus12 {EN_DE} --as memory": THREE,
    f"no-seg.tmx {EN_DE}": THREE,
    f"surrogate-ref.tmx {EN_DE}": ["Book 📖 one | Buch 📖 eins", *THREE],
    f"nbsp-entity.tmx {EN_DE}": [*THREE, "Ready? | Fertig ?"],
    f"definition-hidden.tbx {GLOSSARY}": [
        "valve | Ventil | A flow control — Picture from the archive"
    ],
    f"wordfast.txt {EN_DE} --as memory": THREE,
    f"wordfast.txt {EN_DE} --columns 5,7": THREE,
    **{
        f"{name} {EN_DE}": THREE
        for name in (
            *("m.sdltm", "workbench.txt", "app_de.ts", "t.html", "Localizable.strings"),
            *("L.xcstrings", "prop", "prop/m_de.properties"),
            "prop/m_en.properties --second-file prop/m_de.properties",
        )
    },
    **{
        f"{name} --from de --as corpus": GERMAN
        for name in (
            *("film.srt", "b.epub", "i18next.json", "Localizable.strings", "L.xcstrings"),
            *("m_de.properties", "strings.xml", "R.de.resx"),
        )
    },
    "s.pptx --from de --as corpus": GERMAN[2:],
    f"multiterm.xml {GLOSSARY}": TERMS,
    f"table.docx {GLOSSARY}": TERMS,
    "koreader9549.ifo --from ru --to en --as dictionary": [
        "молоко | milk | 1",
        "дорога | road | 1",
        "война | war | 1",
    ],
    f"tags.tmx {EN_DE} --as units": [
        "Press <b0>Start</b0> now. | Jetzt <b0>Start</b0> drücken. | en | de",
        "Press <f0>Stop</f0> today. | Heute <f0>Stopp</f0> drücken. | en | de",
        "Do you want to delete {0} files from the folder? | "
        "Möchten Sie {0} Dateien aus dem Ordner löschen? | en | de",
    ],
}
WARNED = {
    f"opus12 {EN_DE}": ["b.tmx, line 3: the XML is broken", "skipped 1 damaged files"],
    "opus12c --from en --as corpus": ["b.txt.gz: it is damaged", "d.docx: it is damaged", "Read 2"],
    f"w4945-target-en.xlf {EN_DE}": ["<file> 'f1' is left out", "labelled en to en"],
    "w4785-mislabelled.tmx --from en --to fr": ["what is read as en looks like de"],
    "ptdir --from en --to pt-AO": ["it has no pt-AO, so its pt-PT is read instead"],
    "th.csv --from en --to th": ["read as cp874"],
}
REFUSED = {
    "zh-hant-only.tmx --from en --to zh-Hans": "Its languages are: en, zh-Hant",
    f"prose.txt {EN_DE} --as memory": "it is prose",
    f"comma.properties {EN_DE}": "it has software strings in one language",
    f"t.sdltb {GLOSSARY}": r"MultiTerm termbase \(sdltb\).* Export it as MultiTerm XML",
    f"d.ttx {EN_DE}": "it is a TTX file .* export TMX",
    f"film.srt {EN_DE} --second-file film.srt": "not paired by line or by key",
    f"opus12 {EN_DE} --strict": "b.tmx, line 3: the XML is broken",
}


@pytest.fixture
def read(monkeypatch):
    monkeypatch.chdir(FOLDER)
    return lambda arguments: CliRunner().invoke(command, arguments, catch_exceptions=False)


@pytest.mark.parametrize("arguments", READ)
def test_a_case_gives_its_right_result(read, arguments):
    lines = read(arguments).stdout.splitlines()
    assert [line.rstrip("\t").replace("\t", " | ") for line in lines] == READ[arguments]


@pytest.mark.parametrize("arguments", WARNED)
def test_a_doubt_is_put_in_words(read, arguments):
    said = read(arguments).stderr
    assert [words for words in WARNED[arguments] if words not in said] == []


@pytest.mark.parametrize("arguments", REFUSED)
def test_what_is_not_understood_is_refused_with_its_cause(read, arguments):
    with pytest.raises(FileError, match=REFUSED[arguments]):
        read(arguments)


def test_every_combination_of_a_headwords_optional_parts_is_an_entry(read):
    lines = read("stress.dsl --from ru --to en --as dictionary").stdout.splitlines()
    washing = {line.split("\t")[0] for line in lines if "wash" in line}
    assert washing == {"мыть", "помыть", "мыться", "помыться"}
