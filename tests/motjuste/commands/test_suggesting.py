"""The commands that ask for suggestions: suggest, evaluate and tune."""

import json

import pytest
from click.testing import CliRunner
from lxml import etree

from motjuste import Local, build_pack
from motjuste.cli import main
from motjuste.evaluation.suggestions import recall
from motjuste.wiring import local_services
from shared.contracts.glossary import GlossaryReplacement
from shared.formats.records import Term
from tests.support.samples import write_world
from tests.support.servers import serve

ASK = ("suggest", "исчерпывающий ответ", "--from", "ru", "--to", "en")


def run(*arguments):
    return CliRunner().invoke(main, list(map(str, arguments)), catch_exceptions=False)


def write_problems(path, *solved):
    rows = (
        {
            "source": "ru",
            "target": "en",
            "query": query,
            "words": [[w] for w in words.split()],
            "indirect": True,
        }
        for query, words in solved
    )
    path.write_text("".join(json.dumps(row) + "\n" for row in rows))
    return path


def test_suggest_prints_a_table_with_an_example(small_pack):
    lines = run(*ASK, "--pack", small_pack, "--limit", 1).output.splitlines()
    assert "comprehensive answer  (direct)" in lines[2]
    assert "•" in lines[3]


def test_suggest_gives_the_same_from_a_pack_and_from_a_gateway(small_pack, tmp_path):
    with serve(small_pack, data=tmp_path) as server:
        remote, refused = (
            run(*ASK, "--url", server.url, "--json"),
            run(*ASK, "--url", server.url, "--limit", 0),
        )
    assert json.loads(remote.output) == json.loads(run(*ASK, "--pack", small_pack, "--json").output)
    assert "from 1 to 300" in refused.output
    assert "No Mot Juste gateway answers" in run(*ASK, "--url", server.url).output


def test_a_forbidden_term_does_not_shorten_the_list_in_this_process(
    small_pack, tmp_path, monkeypatch
):
    monkeypatch.setenv("MOTJUSTE_DATA", str(tmp_path))
    banned = Term("исчерпывающий", "comprehensive", forbidden=True)
    local_services(small_pack).glossary.replace(
        GlossaryReplacement("local", "house", None, "ru", "en", [banned])
    )
    (only,) = Local(small_pack).suggest(
        "исчерпывающий ответ", "ru", "en", limit=1, glossaries=["house"]
    )["suggestions"]
    assert "comprehensive" not in only["text"]


@pytest.mark.parametrize(
    ("flags", "said"), [(("--limit", 999), "from 1 to 300"), (("--to", "de"), "It has: ru to en")]
)
def test_suggest_refuses_bad_input_in_one_line(small_pack, flags, said):
    result = run(*ASK, "--pack", small_pack, *flags)
    assert (result.exit_code, result.output.count("\n")) == (1, 1)
    assert said in result.output


def test_recall_worked_by_hand():
    assert recall([1, 11, 300, None]) == {
        "at1": 25.0,
        "at10": 25.0,
        "at30": 50.0,
        "at300": 75.0,
        "mean_rank": 104,
        "n": 4,
    }


def test_evaluate_gives_the_tables_and_the_plot(plain_pack, tmp_path):
    problems = write_problems(
        tmp_path / "p.jsonl",
        ("исчерпывающий ответ", "answer comprehensive"),
        ("чёткий план", "clear zebra"),
    )
    report = json.loads(
        run(
            "evaluate",
            "suggest",
            problems,
            "--pack",
            plain_pack,
            "--json",
            "--plot",
            tmp_path / "r.svg",
        ).output
    )
    figures = report["methods"]["dictionary"]
    assert (figures["two words, indirect"]["at1"], figures["one word, indirect"]["at1"]) == (
        50.0,
        75.0,
    )
    assert (
        len(etree.parse(tmp_path / "r.svg").findall("{*}polyline")) == len(report["methods"]) == 5
    )
    assert (
        "Two words, indirect" in run("evaluate", "suggest", problems, "--pack", plain_pack).output
    )


def test_a_bad_problem_is_named_by_its_line(plain_pack, tmp_path):
    (tmp_path / "p.jsonl").write_text('\n{"query": "план"}\n')
    assert (
        "p.jsonl, line 2: a problem is"
        in run("evaluate", "suggest", tmp_path / "p.jsonl", "--pack", plain_pack).output
    )


def test_tuned_weights_go_into_a_pack_and_change_its_ranking(plain_pack, tmp_path):
    problems = write_problems(
        tmp_path / "p.jsonl", *[("исчерпывающий ответ", "detailed reply")] * 30
    )
    assert run("tune", problems, "--pack", plain_pack, "-o", tmp_path / "mine.json").exit_code == 0
    recipe = write_world(tmp_path, memory=False)
    recipe.write_text('ranker = "mine.json"\n' + recipe.read_text())
    build_pack(recipe, tmp_path / "pack", workers=1, quiet=True)
    assert (
        Local(tmp_path / "pack").suggest("исчерпывающий ответ", "ru", "en")["suggestions"][0][
            "text"
        ]
        == "detailed reply"
    )


def test_too_few_problems_write_no_weights(plain_pack, tmp_path):
    problems = write_problems(tmp_path / "p.jsonl", ("чёткий план", "clear plan"))
    assert (
        "Give more problems"
        in run("tune", problems, "--pack", plain_pack, "-o", tmp_path / "mine.json").output
    )
    assert not (tmp_path / "mine.json").exists()
