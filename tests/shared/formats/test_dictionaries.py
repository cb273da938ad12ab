import json

import pytest

from shared.errors import FileError
from shared.formats.dictionaries import read_dictionary
from shared.formats.files.source import Report
from shared.formats.glossaries import read_glossary
from shared.formats.records import Entry, Term
from shared.text import fold
from tests.support.files import dictd, dsl, put, stardict, tarred, tei


@pytest.fixture
def report():
    return Report()


@pytest.fixture
def read(tmp_path, report):
    def read(files, source="en", target="ru", encoding="utf-8"):
        paths = [put(tmp_path, name, content, encoding) for name, content in files.items()]
        return list(read_dictionary(paths[0], source, target, report=report))

    return read


def pairs(entries, example=False):
    return [f"{entry.source}={entry.target}" for entry in entries if entry.example == example]


# Our own articles, in the layout of Mueller's.
WALK = """walk
   [wɔ:k]
   1. _n.
      1) прогулка; ходьба (пешком; без цели); a brisk walk бодрая
      прогулка
      2) _ам. _разг. широкая, прямая аллея; место, отведённое для гуляния
      3) _attr. пешеходный
   2. _v. (walked)
      1) ходить, прогуливать(ся); водить кого-л.; I walk when it is dry я хожу
      пешком, когда сухо; walk out
         а) уходить; to walk out on smb. бросить кого-л.
         б) бастовать; to walk the (или a) line слушаться, подчиняться
      10)следить глазами, взглядом; тихо (или медленно) идти
"""


def test_mueller_gives_bare_translations_by_sense_and_part_of_speech(read):
    found = [
        (e.target, e.sense, e.pos)
        for e in read(dictd("m", [WALK, "a\n   [a] _n. а\n"]))
        if e.source == "walk"
    ]
    assert found == [
        *(
            ("прогулка", 0, "NOUN"),
            ("ходьба", 0, "NOUN"),
            ("широкая аллея", 1, "NOUN"),
            ("прямая аллея", 1, "NOUN"),
        ),
        *(("пешеходный", 2, "ADJ"), ("ходить", 3, "VERB"), ("прогуливать", 3, "VERB")),
        *(("прогуливаться", 3, "VERB"), ("водить", 3, "VERB"), ("следить глазами", 4, "VERB")),
        *(("тихо идти", 4, "VERB"), ("медленно идти", 4, "VERB")),
    ]


def test_mueller_keeps_phrasal_verbs_as_entries_and_other_phrases_as_examples(read):
    entries = read(dictd("m", [WALK, "a\n   [a] _n. а\n"]))
    phrasal = [pair for pair in pairs(entries) if pair.startswith("walk out")]
    assert phrasal == ["walk out=уходить", "walk out on=бросить", "walk out=бастовать"]
    assert pairs(entries, example=True) == [
        "a brisk walk=бодрая прогулка",
        "I walk when it is dry=я хожу пешком, когда сухо",
        "walk the line=слушаться",
        "walk the line=подчиняться",
    ]


def test_mueller_follows_other_spellings_and_ignores_inflections(read):
    articles = [
        "gray\n   [greɪ] = grey\n",
        "grey\n   [greɪ] _n. седина\n",
        "went\n   [wɛnt] _p. от go 1\n",
    ]
    assert pairs(read(dictd("m", articles), "ru", "en")) == ["седина=grey", "седина=gray"]


def test_wikdicts_definitions_are_no_translations(read):
    articles = [
        "00-database-info\nA FreeDict+WikDict dictionary\n",
        "kot /kɔt/ <n>\ncat, tomcat\nzwierzę domowe\n",
        "zamek <n>\n1. castle\nbudowla obronna\n2. lock 3.\nurządzenie w drzwiach\n 4.\nsuwak\n",
    ]
    entries = read(dictd("freedict-pol-eng", articles), "pl", "en")
    assert pairs(entries) == ["kot=cat", "kot=tomcat", "zamek=castle", "zamek=lock"]


def test_freedict_in_dictd_leaves_notes_and_keeps_examples_apart(read):
    article = """Durchsatz /dʊʁçzats/ <masc, n, sg>
1. [techn.] throughput <n>, flow rate <n>
         Note: of a pipe
      "hoher Durchsatz"  - high throughput
2. turnover
   Synonym: {Umsatz}
"""
    assert read(dictd("freedict-deu-eng", [article]), "de", "en") == [
        Entry("Durchsatz", "throughput", 0, "NOUN"),
        Entry("Durchsatz", "flow rate", 0, "NOUN"),
        Entry("hoher Durchsatz", "high throughput", example=True),
        Entry("Durchsatz", "turnover", 1, "NOUN"),
    ]
    with pytest.raises(FileError, match="Its languages are: de, en"):
        read(dictd("freedict-deu-eng", [article]), "de", "fr")


def test_ding_drops_inflections_and_labels(read):
    lines = """# Version :: 1
Pfad {m} /Pf./; Weg {m} [geh.] (im Wald; am Berg) | Pfade {pl}; Wege {pl} | Waldweg {m} | steiler Pfad :: path | paths | forest track | steep path
jdm. etw. zeigen {vt} | zeigend | gezeigt | er/sie zeigt :: to show sb. sth. | showing | shown | he/she shows
steil {adj} | steiler | am steilsten :: steep <steap> | steeper | steepest
"""  # noqa: E501
    entries = read({"ding": lines}, "de", "en")
    assert pairs(entries) == [
        "Pfad=path",
        "Weg=path",
        "Waldweg=forest track",
        "zeigen=show",
        "steil=steep",
    ]
    assert [entry.pos for entry in entries if not entry.example] == [
        "NOUN",
        "NOUN",
        "NOUN",
        "VERB",
        "ADJ",
    ]
    assert pairs(entries, example=True) == ["steiler Pfad=steep path"]


def test_dsl_in_utf16_with_no_mark_stress_markup_and_a_stray_space(read, report):
    cards = "castle\n\t[m1][trn]з[']а[/']мок[/trn][/m]\n\n"
    cards += " lock\n\t[m1]замо\u0301к[/m]\n\nkey\n\t[trn]ключ[/trn]\n"
    assert pairs(read({"d.dsl": dsl(cards)}, encoding="utf-16-le")) == [
        "castle=замок",
        "lock=замок",
        "key=ключ",
    ]
    assert [warning.partition(", ")[2] for warning in report.warnings] == [
        "line 8: the headword 'lock' has a space before it."
    ]


def test_dsl_cards_have_several_headwords_zones_and_subcards(read):
    cards = r"""colo(u)r
{to }tint
 [b]1.[/b] \[[t]kʌlə[/t]\] [p]v[/p] {{checked}}
 [m1]1) [trn]красить [com]([i]что-л.[/i])[/com], [p]разг.[/p] малевать[/trn][/m]
 [m2][*][ex][lang id=1033]~ a fence[/lang] — красить забор[/ex][/*][/m]
 @ colour up
 [m1][trn]краснеть[/trn][/m]
 @
"""
    entries = read({"d.dsl": dsl(cards)})
    assert pairs(entries) == [
        *(
            f"{word}={other}"
            for word in ("color", "colour", "tint")
            for other in ("красить", "малевать")
        ),
        "colour up=краснеть",
    ]
    assert pairs(entries, example=True) == ["color a fence=красить забор"]
    assert entries[0].pos == "VERB"


def test_wiktionarys_dsl_puts_the_first_sense_first_and_follows_references(read):
    cards = r"""bank
	[b][c darkblue]~[/c][/b] [p]<n>[/p] [i](edge of a river)[/i]
	[m1]берег [p]<m>[/p] [c gray]/béreg/[/c][/m]

bank
	[b][c darkblue]~[/c][/b] [p]<n>[/p] [c gray]/bæŋk/[/c] (institution)
	[m1]банк /bank/, касса [p]<f>[/p] \[dated, rare\][/m]

lender
	[b][c darkblue]~[/c][/b] [p]<v>[/p] [i](bank)[/i]
	SEE: <<lend>>

lend
	[b][c darkblue]~[/c][/b] [p]<v>[/p] [i](to give for a time)[/i]
	[m1]давать/дать взаймы [p]<pf>[/p][/m]
"""
    assert [(e.source, e.target, e.sense) for e in read({"d.dsl": dsl(cards)})] == [
        *(("bank", "банк", 0), ("bank", "касса", 0), ("bank", "берег", 1)),
        *(
            (word, other, 0)
            for word in ("lend", "lender")
            for other in ("давать взаймы", "дать взаймы")
        ),
    ]


def test_a_query_with_stress_capitals_or_yo_matches_the_entry_as_shown(read):
    (entry,) = read({"d.tsv": "ёлочный\tfir\n"}, "ru", "en")
    assert entry.source == "ёлочный"
    assert fold("Ело\u0301чный") == fold(entry.source) == "елочный"


def test_stardict_with_a_marked_crlf_description_and_one_bad_entry(read, report):
    files = stardict(
        "d", [("cat", "1. кошка, кот\n2. пантера"), ("cow", b"\xd0\xff"), ("dog", "n. собака")]
    )
    files["d.ifo"] = "\ufeff" + files["d.ifo"].replace("\n", "\r\n")
    assert read(files) == [
        Entry("cat", "кошка"),
        Entry("cat", "кот"),
        Entry("cat", "пантера", 1),
        Entry("dog", "собака", 0, "NOUN"),
    ]
    assert report.skipped == {"with bad bytes": 1}
    assert "'cow'" in report.warnings[0]


def test_stardict_with_typed_fields_in_an_archive(read):
    html = b'h<font class="grammar">noun</font><ol><li>Katze <i>f</i></li><li>Kater</li></ol>\0'
    files = stardict(
        "eng-deu/d", [("cat", b"tk\xc3\xa6t\0W\0\0\0\2ab" + html)], "bookname=English-German\n"
    )
    assert read({"d.tar.xz": tarred(files, "xz")}, "de", "en") == [
        Entry("Katze", "cat", 0, "NOUN"),
        Entry("Kater", "cat", 1, "NOUN"),
    ]


def test_a_dictionary_with_a_file_missing_says_which_belong_together(read):
    with pytest.raises(FileError, match=r"\.ifo, \.idx and \.dict files side by side"):
        read({"d.ifo": stardict("d", [])["d.ifo"]})


def test_tei_has_translations_and_examples_but_not_definitions(read):
    entry = """<entry><form><orth>house</orth><pron>haʊs</pron></form>
      <gramGrp><pos>n</pos></gramGrp>
      <sense><cit type="trans"><quote>Haus</quote></cit><sense><def>a building</def></sense>
        <cit type="example"><quote>old house</quote>
          <cit type="trans"><quote>altes Haus</quote></cit></cit></sense>
      <sense><cit type="trans"><quote>Kammer</quote><quote>Parlament</quote></cit>
      </sense></entry>"""
    assert read({"eng-deu.tei": tei(entry)}, "en", "de") == [
        Entry("house", "Haus", 0, "NOUN"),
        Entry("old house", "altes Haus", example=True),
        Entry("house", "Kammer", 1, "NOUN"),
        Entry("house", "Parlament", 1, "NOUN"),
    ]


def test_wiktextract_has_translations_at_the_top_in_senses_and_as_glosses(read):
    german = {"lang_code": "de", "word": "Tag"}
    records = [
        {
            "word": "day",
            "lang_code": "en",
            "pos": "noun",
            "translations": [{"code": "ru", "word": "день"}, german],
        },
        {
            "word": "go",
            "lang_code": "en",
            "senses": [{"translations": [{"lang_code": "ru", "word": "идти\u0301"}]}],
        },
        {
            "word": "дом",
            "lang_code": "ru",
            "lang": "Russian",
            "senses": [{"glosses": ["house (building), home"]}],
        },
        {
            "word": "дома",
            "lang_code": "ru",
            "lang": "Russian",
            "senses": [{"glosses": ["plural"], "form_of": []}],
        },
    ]
    files = {"raw.jsonl": "\n".join(map(json.dumps, records))}
    assert pairs(read(files)) == ["day=день", "go=идти", "house=дом", "home=дом"]
    with pytest.raises(FileError, match="Its languages are: de, en, ru"):
        read(files, "en", "fi")


def test_a_table_read_as_a_dictionary_splits_lists_and_drops_remarks(read, report):
    table = "идти\u0301\tto go, to walk (on foot)\nлесной\tAdjective of лес\nкот\tcat; tomcat\n"
    assert pairs(read({"d.tsv": table}, "ru", "en")) == [
        "идти=go",
        "идти=walk",
        "кот=cat",
        "кот=tomcat",
    ]
    assert report.skipped == {"without a translation": 1}


TBX_2008 = """<martif type="TBX"><text><body><termEntry>
  <descrip type="definition">An illness.</descrip>
  <langSet xml:lang="de"><tig><term>Grippe</term></tig></langSet>
  <langSet xml:lang="en-US"><tig><term>flu</term></tig></langSet>
  <langSet xml:lang="RU"><ntig><termGrp><term>простуда</term>
      <termNote type="administrativeStatus">deprecatedTerm-admn-sts</termNote></termGrp></ntig>
    <tig><term>грипп</term>
      <termNote type="administrativeStatus">preferredTerm-admn-sts</termNote></tig></langSet>
</termEntry></body></text></martif>"""
TBX_2019 = """<tbx style="dct" xmlns="urn:iso:std:iso:30042:ed-2" xmlns:min="http://www.tbxinfo.net/ns/min">
<text><body><conceptEntry><note>An illness.</note>
  <langSec xml:lang="de"><termSec><term>Grippe</term></termSec></langSec>
  <langSec xml:lang="en"><termSec><term>flu</term></termSec></langSec>
  <langSec xml:lang="ru"><termSec><term>грипп</term></termSec>
    <termSec><term>простуда</term>
      <min:administrativeStatus>supersededTerm-admn-sts</min:administrativeStatus></termSec>
</langSec></conceptEntry></body></text></tbx>"""


@pytest.mark.parametrize("content", [TBX_2008, TBX_2019], ids=["2008", "2019"])
def test_tbx_selects_by_language_and_never_recommends_a_forbidden_term(read, tmp_path, content):
    assert pairs(read({"terms.xml": content})) == ["flu=грипп"]
    assert pairs(read({"terms.xml": content}, "ru", "de")) == ["грипп=Grippe"]
    assert list(read_glossary(tmp_path / "terms.xml", "en", "ru")) == [
        Term("flu", "грипп", False, "An illness."),
        Term("flu", "простуда", True, "An illness."),
    ]
