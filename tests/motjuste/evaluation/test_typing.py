import json

import pytest
from click.testing import CliRunner

from motjuste.evaluation.typing import Tally, best_offer, command, simulate
from shared.contracts.completion import KeyPress, Offer, Offers
from shared.formats.records import Unit
from shared.text import language
from tests.support.completion import UNSEEN, build_pack, write_pairs

FRENCH = language("fr")


def offered(*inserts):
    return [Offer(insert, insert, 0.5, "unit" if " " in insert else "word") for insert in inserts]


def test_the_session_of_the_papers_table_3():
    wanted = "Je reviendrai sur ce point dans quelques moments"
    # What was on offer when the right one came, by the text that had been typed in that word.
    script = {"": "Je", "Je revi": "endrai", "Je reviendrai ": "sur", "Je reviendrai sur ": "ce"}
    script |= {wanted[:21]: "point", wanted[:28]: "ans", wanted[:35]: "lques moments"}

    def complete(request):
        return Offers(offered(script.get(request.prefix, "le")))

    # + revi+ + + + d+ que+
    assert simulate(complete, KeyPress("", "en", "fr", "", ""), [Unit("", wanted)]) == Tally(
        48, 15, 1
    )
    assert Tally(48, 15, 1).saved == 68.8


def test_the_typist_takes_the_longest_offer_that_ends_where_a_word_does():
    assert (
        best_offer(
            offered("le", "le projet", "le projet de lo", "la"), "le projet de loi", 0, FRENCH
        ).insert
        == "le projet"
    )
    assert best_offer(offered("l'"), "l'accord", 0, FRENCH).insert == "l'"
    assert best_offer(offered("", "le"), "les lois", 0, FRENCH) is None


def test_without_spaces_an_offer_may_end_after_any_letter_but_not_inside_a_latin_word():
    chinese = language("zh")
    assert best_offer(offered("部长"), "部长支持NATO", 0, chinese).insert == "部长"
    assert best_offer(offered("支持NA"), "部长支持NATO", 2, chinese) is None


@pytest.fixture(scope="module")
def french_pack(tmp_path_factory):
    return build_pack(tmp_path_factory.mktemp("french"))


def run(pack, folder, *arguments):
    pairs = write_pairs(folder / "pairs.tsv", UNSEEN)
    return CliRunner().invoke(
        command, [str(pairs), "--from", "en", "--to", "fr", "--pack", str(pack), *arguments]
    )


def test_the_table_has_a_row_for_each_lexicon_and_method(french_pack, tmp_path):
    lines = run(french_pack, tmp_path, "--count", "8").output.splitlines()
    rows = {name: figures for name, *figures in map(str.split, lines[3:])}
    assert lines[0].endswith("en to fr, 8 pairs")
    assert list(rows) == [
        "transtype",
        "transtype-snp",
        "transtype-dist",
        "learned-steady",
        "learned",
    ]
    assert int(rows["transtype"][1]) == 0 < int(rows["transtype-dist"][1])
    assert float(rows["transtype"][0]) < float(rows["transtype"][2]) < float(rows["learned"][2])


def test_with_learn_a_sentence_that_comes_again_takes_one_key(french_pack, tmp_path):
    new = Unit("The heat pump is quiet.", "La pompe à chaleur est silencieuse.")
    pairs = write_pairs(tmp_path / "job.tsv", [new, new])
    arguments = [str(pairs), "--from=en", "--to=fr", f"--pack={french_pack}", "--json"]
    arguments += ["--variant=learned", "--choices=1"]

    def keys(*more):
        return json.loads(CliRunner().invoke(command, [*arguments, *more]).output)["results"][0][
            "keys"
        ]

    assert keys("--learn") == keys("--count=1") + 1


def test_json_has_the_variants_and_choices_asked_for(french_pack, tmp_path):
    (result,) = json.loads(
        run(french_pack, tmp_path, "--variant=learned", "--choices=3", "--json").output
    )["results"]
    assert (result["variant"], result["choices"]) == ("learned", 3)
    assert result["characters"] == sum(len(unit.target) for unit in UNSEEN)
