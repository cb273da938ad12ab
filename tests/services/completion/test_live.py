import pytest

from motjuste.evaluation.typing import simulate
from services.completion.live.model import MOST_CHARACTERS, learn
from services.completion.service import CompletionService
from shared.contracts.completion import KeyPress, RecentUnit
from shared.errors import BadRequest
from tests.support.completion import FORMULA, MEMORY, UNSEEN, inserts, offers, opened

JOB = [
    RecentUnit("The agency examines the heat pump.", "L'agence examine la pompe à chaleur."),
    RecentUnit("A heat pump is quiet.", "Une pompe à chaleur est silencieuse."),
    RecentUnit("Nadia cleans the thermostat.", "Nadia nettoie le thermostat."),
    RecentUnit(
        "The union cleans the heat pump today.",
        "Le syndicat nettoie la pompe à chaleur aujourd'hui.",
    ),
]
TEXT = "The minister rejects the heat pump in 2019."


def without_pack(text, prefix, recent, **options):
    request = KeyPress("", "en", "fr", text, prefix, recent=recent, **options)
    return CompletionService(None).complete(request).offers


def test_a_new_phrase_is_offered_in_a_new_sentence(french):
    prefix = "Le ministre rejette la p"
    assert inserts(french, TEXT, prefix, steady=True, recent=JOB)[0].startswith("ompe à chaleur")
    assert not any("ompe" in insert for insert in inserts(french, TEXT, prefix, 20))


def test_a_new_word_comes_first_only_where_the_source_calls_for_it(french):
    for verb, is_called_for in (("cleans", True), ("rejects", False)):
        (first,) = inserts(french, f"The minister {verb} the report.", "Le ministre n", recent=JOB)
        assert first.startswith("ettoie") == is_called_for


def test_the_packs_words_are_still_offered_after_a_new_one(french):
    prefix = "Le ministre rejette la pompe à chaleur "
    assert inserts(french, TEXT, prefix, recent=JOB)[0].startswith("en 2019")


def test_units_on_another_subject_cost_next_to_nothing(french):
    request = KeyPress("", "en", "fr", "", "")
    alone = simulate(french.complete, request, UNSEEN)
    mixed = simulate(french.complete, request, UNSEEN, [JOB] * len(UNSEEN))
    assert mixed.saved > alone.saved - 2


def test_a_correction_is_offered_whole_in_place_of_the_packs_translation(french):
    corrected = "Gardez bien ce dépliant : il resservira avant la prise du médicament."
    recent = [RecentUnit(FORMULA.source, "Une ancienne version."), *JOB]
    recent.append(RecentUnit(FORMULA.source, corrected))
    for typed in (0, 3, 12):
        (offer,) = offers(french, FORMULA.source, corrected[:typed], steady=True, recent=recent)
        assert (offer.insert, offer.kind) == (corrected[typed:], "memory")


def test_a_number_of_an_earlier_unit_gives_way_to_the_sources(french):
    recent = [RecentUnit(f"It costs {n} euros.", f"Cela coûte {n} euros.") for n in (4711, 4712)]
    offered = offers(french, "It costs 4900 euros.", "Cela coûte 4", 9, steady=True, recent=recent)
    assert {offer.text[:4] for offer in offered} == {"4900"}


def test_a_replica_that_saw_no_earlier_key_gives_the_same_answer(french):
    translation = "Le ministre rejette la pompe à chaleur en 2019."
    prefixes = [translation[:end] for end in range(len(translation))]
    typed_through = [offers(french, TEXT, prefix, 3, recent=JOB) for prefix in prefixes]
    for number in (25, 31, 40):
        fresh = opened(french.model.files.folder)
        assert offers(fresh, TEXT, prefixes[number], 3, recent=JOB) == typed_through[number] != []


def test_with_no_pack_the_units_alone_are_learned_from():
    recent = [*(RecentUnit(*unit) for unit in MEMORY[::9]), *JOB]
    (offer,) = without_pack(TEXT, "Le ministre rejette la p", recent, steady=True)
    assert offer.insert.startswith("ompe à chaleur")


def test_with_no_pack_one_unit_is_offered_whole_and_with_none_names_are_copied():
    assert without_pack(JOB[1].source, "", [JOB[1]])[0].insert == JOB[1].target
    assert without_pack("Okonkwo", "Ok", [], steady=True)[0].insert == "onkwo"


def test_with_no_pack_transtype_says_what_it_needs():
    with pytest.raises(BadRequest, match="needs a memory in the pack"):
        without_pack(TEXT, "", JOB, method="transtype")


@pytest.mark.parametrize(
    "unit",
    [
        RecentUnit("\u00ad", "vide"),
        RecentUnit(TEXT, "\u00ad"),
        RecentUnit(TEXT, "x" * 200),
        RecentUnit(TEXT, "Le\nministre <b>\x01</b>\u00a0!"),
        RecentUnit("word " * 300, "mot " * 300),
    ],
)
def test_an_odd_unit_leaves_the_packs_offers(french, unit):
    assert inserts(french, TEXT, "Le ministre rej", steady=True, recent=[unit])[0].startswith(
        "ette"
    )
    assert isinstance(without_pack(TEXT, "", [unit]), list)


def test_of_too_much_text_the_most_trusted_units_are_kept():
    long = RecentUnit("cat " * (MOST_CHARACTERS // 12), "chat " * (MOST_CHARACTERS // 12))
    other = RecentUnit(long.source.replace("cat", "dog"), long.target.replace("chat", "toto"))
    forms = learn("en", "fr", [long, other]).forms
    assert (len(forms.starting("toto")), len(forms.starting("chat"))) == (1, 0)
