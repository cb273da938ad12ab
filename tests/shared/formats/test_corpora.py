import textwrap

import pytest

from shared.errors import FileError
from shared.formats.corpora import corpus_files, read_corpus
from shared.formats.files.source import ReadOptions, Report
from shared.formats.records import Passage
from tests.support.files import docx, put, tarred, wordnet, xlsx

PARAGRAPHS = [
    "The committee met on Tuesday to discuss the harbour, which has been in poor repair since the"
    " storms of last winter. Nobody could say what the work would cost. The chair promised a full"
    " answer by the end of the month.",
    "Fishermen who use the quay every day were not satisfied with that, and several of them said "
    "so at length, although the meeting had by then run well past its usual hour.",
]


@pytest.fixture
def read(tmp_path):
    def read(content, name="corpus.txt", **options):
        return [
            passage.text
            for passage in read_corpus(put(tmp_path, name, content), ReadOptions(**options))
        ]

    return read


@pytest.mark.parametrize("width", [40, 60, 72, 100])
@pytest.mark.parametrize(("gap", "indent"), [("\n\n", ""), ("\n", "    ")])
def test_hard_wrapped_paragraphs_are_joined(read, width, gap, indent):
    assert (
        read(gap.join(textwrap.fill(text, width, initial_indent=indent) for text in PARAGRAPHS))
        == PARAGRAPHS
    )


def test_a_heading_stays_apart_and_broken_words_are_mended(read):
    text = """Harbour news
The well-known harbour has been closed since the com-
mittee met, and nobody in the town can say when the well-
known ferry to the islands is going to sail from it again.
"""
    heading, paragraph = read(text)
    assert heading == "Harbour news"
    assert "the committee met" in paragraph
    assert "the well-known ferry" in paragraph


@pytest.mark.parametrize(
    "lines",
    [
        [f"This is sentence number {number} of the corpus." for number in range(40)],
        [f"Minister promises a full answer on harbour {number}" for number in range(40)]
        + ["It ends here."],
        [f"tokenised text in lower case with number {number}" for number in range(40)],
        PARAGRAPHS,
    ],
)
def test_a_sentence_or_a_document_on_each_line_is_never_glued(read, lines):
    assert read("\n".join(lines)) == lines


def test_the_format_lines_turns_joining_off(read):
    lines = textwrap.wrap(PARAGRAPHS[0], 50)
    assert read("\n".join(lines), format="lines") == lines


def test_html_gives_its_blocks_without_scripts_or_menus(read):
    page = """<!DOCTYPE html><meta charset="windows-1251"><title>Site</title>
        <script>var a = "<p>";</script>
        <nav><a>Home</a></nav><h1>Порт</h1><p>It is <b>sh</b>ut
        &amp; cold.<br>Sorry.<p>Next<![odd]></p>"""
    assert read(page.encode("cp1251")) == ["Порт", "It is shut & cold. Sorry.", "Next"]


def test_docx_gives_paragraphs_and_cells_with_changes_accepted(read):
    body = """<w:p><w:r><w:t>The har</w:t></w:r><w:r><w:t>bour</w:t><w:tab/>
        <w:t xml:space="preserve">is </w:t></w:r>
        <w:del><w:r><w:delText>open</w:delText></w:r></w:del>
        <w:ins><w:r><w:t>shut.</w:t></w:r></w:ins></w:p>
        <w:tbl><w:tr><w:tc>
        <w:p><w:r><w:instrText>PAGE</w:instrText><w:t>A cell</w:t></w:r></w:p>
        </w:tc></w:tr></w:tbl>"""
    assert read(docx(body)) == ["The harbour is shut.", "A cell"]


def test_json_lines_give_their_text_field_or_list_the_fields(read):
    assert read('{"id": 1, "text": "One.\\n\\nTwo."}\n{"id": 2}\n') == ["One.", "Two."]
    with pytest.raises(FileError, match=r"`columns`\. It has: id, story"):
        read('{"id": 1, "story": "One."}\n')
    assert read('{"id": 1, "story": "One."}\n', columns=("story",)) == ["One."]
    with pytest.raises(FileError, match="line 2: it is not valid JSON"):
        read('{"text": "One."}\n{"text": \n')


def test_a_tables_text_is_found_by_name_or_by_length(read):
    assert read('id,title,text\n1,A b c,"One, two."\n', "a.csv") == ["One, two."]
    assert read(xlsx(A=[["id", "speech"], [1, "One, two."]]), "a.xlsx") == ["One, two."]
    assert read("id;title;text\n1;A;B\n", "a.csv", columns=("title", "text")) == ["A", "B"]
    with pytest.raises(FileError, match="columns 1 and 2 could both be the text"):
        read("a b,c d\ne f,g h\n", "a.csv")


def test_a_leipzig_archive_gives_only_its_sentences(read):
    tables = {
        "sentences": "1\tOne sentence.\n2\tAnother.\n",
        "words": "1\tthe\t9\n",
        "sources": "1\tpage\t2020\n",
    }
    members = {
        f"eng_news_2020_10K/eng_news_2020_10K-{name}.txt": text for name, text in tables.items()
    }
    assert read(tarred(members), "eng_news_2020_10K.tar.gz") == ["One sentence.", "Another."]


def test_conllu_gives_the_text_with_its_lemmas(tmp_path):
    tokens = [
        ("1", "Ging", "gehen", "_"),
        ("2-3", "zum", "_", "_"),
        ("2", "zu", "zu", "_"),
        ("3", "dem", "der", "_"),
    ]
    tokens += [
        ("4", "Hafen", "Hafen", "SpaceAfter=No"),
        ("4.1", "x", "x", "_"),
        ("5", ".", ".", "_"),
    ]
    content = "# sent_id = 1\n" + "".join(
        "\t".join([*token[:3], *"______", token[3]]) + "\n" for token in tokens
    )
    assert list(read_corpus(put(tmp_path, "a.txt", content))) == [
        Passage("Ging zum Hafen.", (("Ging", "gehen"), ("Hafen", "Hafen"), (".", ".")))
    ]


@pytest.mark.parametrize("layout", ["{0}\tTAG\t{1}", "{0}\t{1}-n\tTAG"])
def test_a_vertical_file_gives_its_lemmas_from_whichever_column(tmp_path, layout):
    tokens = [("Ships", "ship"), ("left", "leave"), (".", ".")]
    sentence = "<s>\n" + "\n".join(layout.format(*token) for token in tokens) + "\n</s>\n"
    path = put(tmp_path, "a.txt", f'<doc id="1">\n{sentence * 2}</doc>\n')
    assert list(read_corpus(path)) == [Passage("Ships left.", tuple(tokens))] * 2


def test_fortunes_lose_their_authors(read):
    assert read("A short\nsaying.\n\t\t-- Someone\n%\nAnother.\n%\n") == [
        "A short saying.",
        "Another.",
    ]


def test_wordnet_gives_its_glosses_and_examples(read):
    assert read(tarred(wordnet())) == [
        *(
            "having money",
            "what is said back",
            "she gave a full answer",
            "what is asked",
            "say something back",
        )
    ]


def test_folders_and_globs_are_read_in_order_and_strays_are_reported(tmp_path):
    files = {
        "b.txt": "Two.",
        "a/c.html": "<p>One.</p>",
        ".hidden": "No.",
        "README": "No.",
        "z.rtf": "{\\rtf1",
        "e": "",
    }
    for name, content in files.items():
        put(tmp_path, name, content)
    report = Report()
    assert [passage.text for passage in read_corpus(tmp_path, report=report)] == ["One.", "Two."]
    assert "z.rtf: it is RTF" in report.warnings[0]
    assert corpus_files(tmp_path / "**/*.html") == [tmp_path / "a/c.html"]
    with pytest.raises(FileError, match="no file matches it"):
        corpus_files(tmp_path / "*.docx")
