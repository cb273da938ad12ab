import pytest

from shared.errors import FileError
from shared.formats.files.source import ReadOptions, Report
from shared.formats.glossaries import read_glossary
from shared.formats.languages import named_language, pair_in_name
from shared.formats.memories import read_memory
from shared.formats.records import Term
from shared.languages import base_language
from tests.support.files import PAIRS, put, tsv, xlsx


@pytest.fixture
def read(tmp_path):
    def read(content, source="en", target="ru", name="table.csv", report=None, **options):
        return list(
            read_memory(
                put(tmp_path, name, content), source, target, ReadOptions(**options), report
            )
        )

    return read


def rows(layout, delimiter=";"):
    quoted = [[f'"{cell}"' if delimiter in cell else cell for cell in pair] for pair in PAIRS]
    return "".join(
        layout.format(*pair, n=n).replace(";", delimiter) + "\r\n"
        for n, pair in enumerate(quoted, 1)
    )


@pytest.mark.parametrize("delimiter", [",", ";", "\t"])
@pytest.mark.parametrize(
    ("top", "layout"),
    [
        ("", "{0};{1}"),
        ("", "{1};{0}"),
        ("", "{n};{0};{1};2024-01-0{n}"),
        ("\ufeffMedical terms;\r\n;\r\n\r\nEnglish;Russian\r\n", "{0};{1}\r\n;"),
        ("Medical terms\r\n", "{0};{1}"),
        ("Project;Alpha\r\nDate;2024\r\nRussian;English\r\n", "{1};{0}"),
        ("Source Language;Target Language\r\n", "{0};{1}"),
        ("Term;Definition\r\n", "{0};{1}"),
        ("ID;RU-ru;Comment;de;en_US\r\n", "{n};{1};see the list;Wort;{0}"),
        ("Русский;Английский\r\n", "{1};{0}"),
        ("Термин;Перевод\r\n", "{0};{1}"),
        ("Target (ru-RU);Source (en-US)\r\n", "{1};{0}"),
        ("id;sourceLang;targetLang;sourceString;targetString\r\n", "{n};ru_RU;en;{1};{0}"),
    ],
)
def test_every_layout_reads_as_the_clean_file(read, top, layout, delimiter):
    assert read(top.replace(";", delimiter) + rows(layout, delimiter)) == PAIRS


def test_semicolons_in_every_translation_are_not_the_delimiter(read):
    assert read("cat,кошка; кот\ndog,собака; пёс\n") == [
        ("cat", "кошка; кот"),
        ("dog", "собака; пёс"),
    ]


def test_excels_separator_line_is_obeyed(read):
    assert read("sep=|\n" + rows("{0};{1}", "|")) == PAIRS


def test_a_first_row_that_only_looks_like_a_header_is_data(read):
    assert read("source,источник\nday,день\n")[0] == ("source", "источник")
    assert read("English,английский\nday,день\n")[0] == ("English", "английский")


def test_quotes_in_tab_separated_sentences_are_text(read):
    pairs = [
        ('"It rains.', "«Идёт дождь."),
        ('So stay," he said.', "Останься», — сказал он."),
        ('"Yes"', '"Да"'),
    ]
    assert read(tsv(pairs), name="news.tsv") == pairs


def test_a_spreadsheets_quoted_tab_separated_cells_are_unquoted(read):
    content = 'a\tб\n"two\nlines"\t"он сказал ""да"""\nc\tв\n'
    assert read(content, name="sheet.txt")[1] == ("two lines", 'он сказал "да"')


def test_the_name_or_the_function_words_give_the_direction_within_one_script(read):
    assert read("house\tHaus\n", "de", "en", name="words.en-de.tsv") == [("Haus", "house")]
    pair = ("the house of a man is not for you", "das Haus von dem Mann ist nicht für dich")
    assert read(tsv([pair]), "de", "en", name="words.tsv") == [pair[::-1]]


def test_other_languages_are_refused_and_columns_overrules(read):
    with pytest.raises(FileError, match=r"Its languages are: de, en\. .*`columns`"):
        read("house\tHaus\n", "en", "fr", name="words.en-de.tsv")
    with pytest.raises(FileError, match="not written as en and ru are"):
        read("house,dom\n")
    assert read("dom,house\n", columns=("2", "1")) == [("house", "dom")]


def test_a_name_that_only_looks_like_a_pair_does_not_outweigh_the_text(read):
    assert read("server,сервер\n", name="it_en_glossary.csv") == [("server", "сервер")]


def test_a_header_that_is_also_a_language_code_is_that_language_when_asked_for(read):
    assert read("no,en\nhus,house\n", "en", "no") == [("house", "hus")]


def test_columns_are_found_by_their_names(read):
    assert read("Theirs;Ours\n" + rows("{1};{0}"), columns=("ours", "theirs")) == PAIRS
    with pytest.raises(FileError, match=r"no columns named a, b\. Its first row is: Theirs, Ours"):
        read("Theirs;Ours\n" + rows("{1};{0}"), columns=("a", "b"))


def test_an_unclosed_quote_names_its_line(read):
    with pytest.raises(FileError, match="line 2: a quoted cell does not end"):
        read('a,б\n"b,в\nc,г\nd,д\n', delimiter=",")


def test_an_unquoted_comma_never_shifts_a_row_silently(read):
    report = Report()
    assert read("en,ru\nday,день\nfever, high,жар\n", report=report) == [("day", "день")]
    assert "line 3: it has more cells than the header" in report.warnings[0]


def test_a_workbook_reads_every_sheet_that_has_the_pair(read):
    report = Report()
    content = xlsx(
        About=[["Our terms"]],
        A=[["Terms"], [], ["ru", "en"], ["день", "day"]],
        B=[[112.0, "служба 112"]],
    )
    assert read(content, report=report) == [("day", "день"), ("112", "служба 112")]
    assert "'About' is left out" in report.warnings[0]
    assert read(content, sheet="A") == [("day", "день")]
    with pytest.raises(FileError, match="Its sheets are: About, A, B"):
        read(content, sheet="C")


def test_an_omegat_glossary_has_comments_and_notes(tmp_path):
    content = "# Glossary in tab-separated format -*- coding: utf-8 -*-\n"
    content += "day\tдень\nright\tправо, но не «да»\tin law\n"
    assert list(read_glossary(put(tmp_path, "glossary.txt", content), "en", "ru")) == [
        Term("day", "день"),
        Term("right", "право, но не «да»", note="in law"),
    ]


@pytest.mark.parametrize(
    ("heading", "mark"),
    [
        ("Status", "deprecated"),
        ("Statut", "interdit"),
        ("Status", "obsolete"),
        ("Forbidden", "yes"),
    ],
)
def test_a_forbidden_row_is_marked_in_a_glossary_and_left_out_of_a_memory(tmp_path, heading, mark):
    path = put(tmp_path, "terms.csv", f"en,ru,{heading}\nflu,грипп,\nflu,простуда,{mark}\n")
    assert [term.forbidden for term in read_glossary(path, "en", "ru")] == [False, True]
    assert list(read_memory(path, "en", "ru")) == [("flu", "грипп")]


def test_an_unknown_status_allows_the_term_and_says_so(tmp_path):
    report, path = (
        Report(),
        put(tmp_path, "terms.csv", "en,ru,status\nflu,грипп,preferred\nflu,простуда,shelved\n"),
    )
    assert [term.forbidden for term in read_glossary(path, "en", "ru", report=report)] == [
        False,
        False,
    ]
    assert ["'shelved' is taken to allow" in warning for warning in report.warnings] == [True]


def test_hunaligns_dictionaries_have_the_target_first(read):
    assert read("Haus @ house\nTür @ door\n", "en", "de", name="d.txt") == [
        ("house", "Haus"),
        ("door", "Tür"),
    ]


@pytest.mark.parametrize("header", ["Ru Ru,En Us", "RU (RU),EN (UK)", "ru(RU),en  GB"])
def test_a_header_may_set_the_region_apart_by_a_space_or_brackets(read, header):
    assert read(f"{header}\nгрипп,flu\n") == [("flu", "грипп")]


@pytest.mark.parametrize(
    ("label", "tag"),
    [
        ("En Us", "en-US"),
        ("EN (UK)", "en-GB"),
        ("zh TW", "zh-TW"),
        ("it is", None),
        ("de la", None),
        ("no es", None),
        ("to do", None),
    ],
)
def test_two_short_words_name_a_language_only_where_it_is_in_use(label, tag):
    assert named_language(label) == tag


def test_languages_are_known_by_code_name_and_file_name():
    assert [base_language(code) for code in ("RU", "ru-RU", "zh_Hans", "ger", "sr@latin")] == [
        "ru",
        "ru",
        "zh",
        "de",
        "sr",
    ]
    labels = ("English (UK)", "English_United_States", "Deutsch", "pt_BR", "it-support", "note")
    assert list(map(named_language, labels)) == ["en-GB", "en-US", "de", "pt-BR", None, None]
    names = (
        "news.en-ru.tsv.xz",
        "freedict-deu-eng",
        "tm_en-US_de-DE.csv",
        "f_en-ru_RU.csv",
        "ui.fr-CA.csv",
    )
    assert [pair_in_name(name) for name in names] == [
        ("en", "ru"),
        ("de", "en"),
        ("en", "de"),
        ("en", "ru"),
        None,
    ]
