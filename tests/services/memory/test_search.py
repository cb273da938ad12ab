import pytest

from shared.contracts.memory import LiveUnit, PhraseQuery, RelatedQuery, RenderingQuery
from tests.support.live_memories import add, choice, matches, put

GAUGES = [
    ("Check the pressure gauge daily.", "Ежедневно проверяйте манометр."),
    ("Two pressure gauges are broken.", "Два манометра сломаны."),
    ("The pressure gauge shows zero.", "Манометр показывает ноль."),
    ("Gauge the pressure by ear.", "Оцените давление на слух."),
    ("Check the safety valve daily.", "Ежедневно проверяйте предохранительный клапан."),
    ("The pump is broken.", "Насос сломан."),
]


def targets(found_matches):
    return [match.target for match in found_matches]


def marked(text, spans):
    return [text[start:end] for start, end in spans]


def renderings(service, text, *candidates):
    return service.render(RenderingQuery(choice(), text, list(candidates))).renderings


def test_the_closest_unit_comes_first_and_unlike_ones_not_at_all(service):
    put(service, *GAUGES)
    best, second = matches(service, "Check the pressure gauges daily!", min_score=45)
    assert targets([best, second]) == [GAUGES[0][1], GAUGES[4][1]]
    assert 100 > best.score > 85 > second.score


def test_an_in_context_match_leads_then_an_approved_one_then_the_newest(service):
    put(
        service,
        LiveUnit("Open", "Открыто", key="door.state"),
        LiveUnit("Open", "Открытый", before="Closed", after="Locked"),
        LiveUnit("Open", "Открыть", key="menu.open", approved=True),
        LiveUnit("Open", "Откройте", key="hint"),
    )
    assert targets(matches(service, "Open")) == ["Открыть", "Откройте", "Открытый", "Открыто"]
    by_key = matches(service, "Open", key="door.state")
    assert [(match.target, match.in_context) for match in by_key[:2]] == [
        ("Открыто", True),
        ("Открыть", False),
    ]
    assert matches(service, "Open", before="Closed", after="Locked")[0].target == "Открытый"


def test_the_in_context_match_is_found_among_hundreds_of_the_same_text(service):
    put(service, *(LiveUnit("OK", f"Да {number}", key=f"k{number}") for number in range(600)))
    assert matches(service, "OK", key="k3")[0].target == "Да 3"


@pytest.mark.parametrize("limit", ["MOST_POSTINGS", "LONGEST_LIST", "MOST_RANKED"])
def test_a_match_is_found_when_its_commonest_words_are_not_read(service, monkeypatch, limit):
    monkeypatch.setattr(f"services.memory.search.matching.{limit}", 50)
    monkeypatch.setattr("services.memory.search.matching.MOST_SCORED", 3)
    noise = [(f"Check the pump daily {number}", "Шум") for number in range(100)]
    gauges = [(f"{number} gauge pressure of some other kind", "Шум") for number in range(10)]
    put(service, GAUGES[0], *noise, *gauges)
    assert matches(service, "Check the pressure gauge weekly.")[0].target == GAUGES[0][1]


def test_a_segment_of_the_commonest_words_alone_has_its_match(service, monkeypatch):
    monkeypatch.setattr("services.memory.search.matching.LONGEST_LIST", 5)
    noise = [(f"Check the pump daily and note the reading {number}", "Шум") for number in range(9)]
    put(service, ("Check the pump daily.", "Проверяйте насос ежедневно."), *noise)
    assert matches(service, "Check the pump daily!")[0].source == "Check the pump daily."


def test_a_match_has_the_segments_own_placeholders_or_scores_74(service):
    put(
        service,
        ("Delete <b>{0}</b> now?", "Удалить <b>{0}</b>\u00a0сейчас?"),
        ("Saved %s.", "Готово."),
    )
    assert targets(matches(service, "Delete <i>{n}</i> now?")) == [
        "Удалить <i>{n}</i>\u00a0сейчас?"
    ]
    assert [match.score for match in matches(service, "Saved %s.")] == [74]


def test_a_segment_of_no_words_has_its_exact_match(service):
    put(service, ("“…”", "«…»"))
    assert [match.score for match in matches(service, "“…”")] == [100]


def test_the_variant_asked_for_leads_and_a_sibling_is_marked_and_never_applied(service):
    units = [
        LiveUnit("The screen", "A tela", target_language="pt-BR"),
        LiveUnit("The screen", "O ecrã", target_language="pt-PT", approved=True),
    ]
    put(service, *units, pair=("en", "pt"))
    brazilian = matches(service, "The screen", pair=("en", "pt-BR"))
    assert [(match.target, match.score, match.variant) for match in brazilian] == [
        ("A tela", 100, ""),
        ("O ecrã", 74, "pt-PT"),
    ]


def test_of_equal_matches_the_memory_named_first_leads(service):
    put(service, ("Quit", "Выход"), name="client")
    put(service, ("Quit", "Выйти"), name="general")
    assert [match.memory for match in matches(service, "Quit", "client", "general")] == [
        "client",
        "general",
    ]


def test_the_concordance_marks_the_phrase_and_the_translation_that_units_agree_on(service):
    put(service, *GAUGES)
    answer = service.concord(PhraseQuery(choice(), "pressure gauge"))
    assert [
        (marked(unit.source, unit.source_spans), marked(unit.target, unit.target_spans))
        for unit in answer.units
    ] == [
        (["pressure gauge"], ["Манометр"]),
        (["pressure gauges"], ["манометра"]),
        (["pressure gauge"], ["манометр"]),
        (["Gauge", "pressure"], []),
    ]
    assert (answer.total, [one.count for one in answer.translations]) == (4, [3])


def test_pages_of_a_concordance_run_on_from_one_memory_to_the_next(service):
    put(service, *GAUGES[:2], name="first")
    put(service, *GAUGES[2:], name="second")
    answer = service.concord(PhraseQuery(choice("first", "second"), "gauge", limit=2, offset=1))
    assert (answer.total, [unit.memory for unit in answer.units]) == (4, ["first", "second"])


def test_a_unit_that_is_the_phrase_itself_is_the_first_rendering(service):
    put(service, ("Pressure gauge", "Датчик давления"), *GAUGES[:3])
    first, second = renderings(service, "pressure gauges")
    assert (first.text, first.confidence) == ("Датчик давления", 1)
    assert (second.lemmas, second.count) == (["манометр"], 3)


def test_one_unit_confirms_a_candidate_but_proposes_nothing(service):
    put(service, *GAUGES)
    assert renderings(service, "safety valve") == []
    candidates = ["клапан", "предохранительные клапаны", "вентиль"]
    [confirmed] = renderings(service, "safety valve", *candidates)
    assert confirmed.equals == ["предохранительные клапаны"]


def test_units_that_leave_the_translation_in_doubt_propose_nothing(service):
    put(service, ("The pump is broken.", "Насос сломан."), ("A pump was broken.", "Сломан насос."))
    assert renderings(service, "pump") == []


@pytest.mark.parametrize("limit", [3, 100])
def test_related_units_end_with_the_best_match_and_follow_every_write(service, limit):
    put(service, *GAUGES)
    query = RelatedQuery(choice(), "Check the pump daily.", limit)
    assert len(service.related(query).units) == min(limit, len(GAUGES))
    add(service, ("Check the pump daily.", "Ежедневно проверяйте насос."))
    assert service.related(query).units[-1].target == "Ежедневно проверяйте насос."


def test_a_fixed_expression_is_given_whole_and_in_its_citation_form(service):
    put(
        service,
        ("A bat sleeps.", "Летучая мышь спит."),
        ("We saw bats.", "Мы видели летучих мышей."),
        ("Caves suit bats.", "Пещеры подходят летучим мышам."),
        ("Owls hunt bats.", "Совы ловят летучих мышей."),
        ("Fear of bats is common.", "Боязнь летучих мышей обычна."),
    )
    assert [one.text for one in renderings(service, "bat")] == ["летучая мышь"]
