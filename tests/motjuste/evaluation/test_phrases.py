import json
from pathlib import Path

import pytest
from click.testing import CliRunner

from motjuste import Local, MotJusteError, build_pack, tuning
from motjuste.cli import main
from motjuste.evaluation.problems import read_any_problems
from motjuste.evaluation.sameness import judge
from tests.support.samples import write_world


def run(*arguments):
    return CliRunner().invoke(main, list(map(str, arguments)))


def write_problems(path, *problems):
    lines = [
        json.dumps(
            {"source": "ru", "target": "en", "query": query, "accepted": accepted, "size": 2}
        )
        for query, accepted in problems
    ]
    path.write_text("\n".join(lines))
    return path


@pytest.mark.parametrize(
    ("code", "text", "accepted", "same"),
    [
        ("en", "took the measures", "to take measures", True),
        ("en", "in good condition", "good conditions", True),
        ("en", "measures taken", "take measures", False),
        ("en", "depend from luck", "depend on luck", False),
        ("en", "doesn't know", "knows", False),
        ("ru", "веских доказательств", "веское доказательство", True),
        ("de", "Ziel im Spiel", "Ziele in dem Spiel", True),
    ],
)
def test_endings_and_articles_do_not_count_and_order_does(code, text, accepted, same):
    assert judge(code).is_among(text, (accepted,)) == same


def test_evaluate_judges_the_text_as_it_is_shown(plain_pack, tmp_path):
    problems = write_problems(
        tmp_path / "p.jsonl",
        ("исчерпывающий ответ", ["a comprehensive answer"]),
        ("чёткий план", ["clear plans"]),
        ("чёткий план", ["plan clear"]),
        ("один два три четыре пять шесть план ответ рост мост школа доклад деньги", ["too long"]),
    )
    result = run("evaluate", "phrases", problems, "--pack", plain_pack, "--json")
    figures = json.loads(result.stdout)["groups"]["two words"]
    assert (figures["at1"], figures["written_at1"], figures["n"]) == (50, 25, 4)


def test_evaluate_counts_the_traps_of_a_look_up_table(plain_pack, tmp_path):
    table = tmp_path / "lookups.tsv"
    table.write_text("term\tчёткий план\tfirm scheme | sound scheme\tclear plan\n")
    arguments = ["evaluate", "phrases", table, "--from", "ru", "--to", "en", "--pack", plain_pack]
    assert json.loads(run(*arguments, "--json").stdout)["groups"]["term"]["trap_in_3"] == 100
    assert "чёткий план => !clear plan" in run(*arguments, "--show").stdout


def test_a_bad_problem_is_named_by_its_line(plain_pack, tmp_path):
    (tmp_path / "p.jsonl").write_text('\n{"query": "план"}\n')
    result = run("evaluate", "phrases", tmp_path / "p.jsonl", "--pack", plain_pack)
    assert "p.jsonl, line 2: a problem is" in result.output


def test_phrase_problems_refit_the_last_ranker(plain_pack, tmp_path):
    problems = write_problems(tmp_path / "p.jsonl", *[("исчерпывающий ответ", ["full reply"])] * 30)
    assert run("tune", problems, "--pack", plain_pack, "-o", tmp_path / "mine.json").exit_code == 0
    recipe = write_world(tmp_path, memory=False)
    recipe.write_text('ranker = "mine.json"\n' + recipe.read_text())
    build_pack(recipe, tmp_path / "pack", workers=1, quiet=True)
    answer = Local(tmp_path / "pack").suggest("исчерпывающий ответ", "ru", "en")
    assert answer["suggestions"][0]["text"] == "full reply"


def test_a_table_of_look_ups_gives_a_problem_for_each_direction(tmp_path):
    table = tmp_path / "table.tsv"
    table.write_text("kind\ten\tde\tru\nword\tanswer | reply\tAntwort\t\n", encoding="utf-8")
    assert [(own.source, own.query, own.accepted) for own in read_any_problems(table)] == [
        ("en", "answer", ("Antwort",)),
        ("de", "Antwort", ("answer", "reply")),
    ]
    assert len(read_any_problems(Path(tuning.__file__).with_name("lookups.tsv"))) > 1000


@pytest.mark.parametrize(
    ("content", "cause"),
    [("word\tanswer\tAntwort\n", "line 1: its first row"), ("kind\ten\tde\nx\n", "line 2: a row")],
)
def test_a_bad_table_of_look_ups_is_named_by_its_line(tmp_path, content, cause):
    (tmp_path / "table.tsv").write_text(content)
    with pytest.raises(MotJusteError, match=cause):
        read_any_problems(tmp_path / "table.tsv")
