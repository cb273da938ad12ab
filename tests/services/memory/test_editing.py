from dataclasses import replace

import pytest

from shared.contracts.memory import LiveUnit, MemoryPut, UnitEdit, UnitScan, UnitSearch
from shared.contracts.owned import Named
from shared.errors import MotJusteError
from shared.http.trace import Trace, tracing
from tests.support.live_memories import PAIR, add, matches, pairs_of, put, units_of

OPEN = ("Open the file.", "Откройте файл.")
CLOSE = ("Close the windows.", "Закройте окна.")
EARLY = "2024-01-01T10:00:00Z"
LATE = "2024-06-01T10:00:00Z"


def counts(outcome):
    return outcome.added, outcome.updated, outcome.removed


def test_a_unit_keeps_all_that_it_was_sent_with(service):
    unit = LiveUnit(
        source="Wait <b>{0}</b>\u00a0s\nor quit ",
        target="Подождите <b>{0}</b>\u00a0с\nили выйдите ",
        key="wait",
        before="First.",
        after="Last.",
        author="ann",
        time=EARLY,
        approved=True,
        source_language="en-GB",
        target_language="ru-RU",
    )
    [unit_id] = put(service, unit).ids
    assert units_of(service) == [replace(unit, id=unit_id)]


def test_sending_a_unit_twice_changes_nothing(service):
    put(service)
    first = add(service, OPEN, OPEN)
    second = add(service, OPEN)
    assert (counts(first), counts(second)) == ((1, 0, 0), (0, 0, 0))
    assert second.memory == first.memory


@pytest.mark.parametrize("context", [{"key": "open"}, {"before": "First."}])
def test_a_new_translation_in_the_same_context_replaces_the_old(service, context):
    put(service, LiveUnit(*OPEN, approved=True, **context))
    outcome = add(service, LiveUnit(OPEN[0], "Открой файл.", **context))
    assert (counts(outcome), outcome.memory.units, outcome.memory.approved) == ((0, 1, 0), 1, 0)
    assert [match.target for match in matches(service, "Open the files.")] == ["Открой файл."]


def test_with_no_context_both_translations_stay_and_the_newer_leads(service):
    put(service, OPEN)
    add(service, (OPEN[0], "Открой файл."))
    assert [match.target for match in matches(service, OPEN[0])] == ["Открой файл.", OPEN[1]]


def test_a_late_retry_does_not_undo_a_correction(service):
    draft = LiveUnit(*OPEN, key="open", time=EARLY)
    put(service, draft, LiveUnit(OPEN[0], "Открой файл.", key="open", time=LATE))
    assert counts(add(service, draft)) == (0, 0, 0)
    assert pairs_of(service) == [(OPEN[0], "Открой файл.")]


def test_approval_stays_until_it_is_withdrawn(service):
    put(service, LiveUnit(*OPEN, approved=True))
    assert add(service, OPEN).memory.approved == 1
    assert add(service, LiveUnit(*OPEN, approved=False)).memory.approved == 0


def test_a_removed_unit_is_found_by_nothing(service):
    ids = put(service, OPEN, CLOSE).ids
    assert counts(add(service, remove=[ids[0], "0" * 32])) == (0, 0, 1)
    assert pairs_of(service) == [CLOSE]
    assert matches(service, OPEN[0]) == pairs_of(service, text="file") == []


@pytest.mark.parametrize(
    ("bad", "cause"),
    [
        (LiveUnit("Quit", " "), "has no target"),
        (LiveUnit("q" * 3001, "Выход"), "more than 3,000"),
        (LiveUnit("Quit", "Выход", time="yesterday"), "a time"),
        (LiveUnit("Quit", "Ende", target_language="de"), "is in de"),
    ],
)
def test_one_bad_unit_changes_nothing(service, bad, cause):
    ids = put(service, OPEN).ids
    with pytest.raises(MotJusteError, match=f"Unit 2 .*{cause}"):
        add(service, CLOSE, bad, remove=ids)
    assert pairs_of(service) == [OPEN]


def test_putting_a_memory_with_no_units_given_leaves_its_units(service):
    before = put(service, OPEN).memory
    assert service.put(MemoryPut("ann", "job", None, *PAIR)).memory == before
    with pytest.raises(MotJusteError, match="is from en to ru"):
        service.put(MemoryPut("ann", "job", None, "en", "de"))
    assert counts(put(service, CLOSE)) == (1, 0, 1)


def test_a_change_that_is_too_late_or_on_an_old_version_is_not_made(service):
    old = put(service).memory.version
    add(service, OPEN)
    with pytest.raises(MotJusteError, match="has changed"):
        service.edit(UnitEdit("ann", "job", [old], [LiveUnit(*CLOSE)]))
    with tracing(Trace("late", deadline=0)), pytest.raises(MotJusteError, match="was not made"):
        add(service, CLOSE)
    assert service.describe(Named("ann", "job")).units == 1


def test_search_finds_inflections_on_either_side_and_filters(service):
    put(service, LiveUnit(*OPEN, key="open", approved=True), CLOSE, ("A window", "Окно"))
    assert pairs_of(service, text="window closing") == [CLOSE]
    assert pairs_of(service, text="окном") == [CLOSE, ("A window", "Окно")]
    assert pairs_of(service, key="open") == pairs_of(service, approved=True) == [OPEN]
    page = service.search(UnitSearch("ann", "job", offset=1, limit=1))
    assert (page.total, [unit.source for unit in page.units]) == (3, [CLOSE[0]])


def test_a_scan_misses_no_unit_that_changes_and_stops_if_the_memory_is_replaced(
    service, monkeypatch
):
    monkeypatch.setattr("services.memory.search.browsing.SCANNED_UNITS", 2)
    put(service, OPEN, CLOSE, LiveUnit("Quit", "Выход", key="quit"))
    cursor = service.scan(UnitScan("ann", "job")).cursor
    add(service, LiveUnit("Quit", "Выйти", key="quit"))
    rest = service.scan(UnitScan("ann", "job", cursor))
    assert ([unit.target for unit in rest.units], rest.cursor) == (["Выйти"], "")
    put(service, OPEN)
    with pytest.raises(MotJusteError, match="was replaced"):
        service.scan(UnitScan("ann", "job", cursor))
