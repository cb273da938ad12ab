"""Imports, sweeps and new indexes."""

import threading

import pytest

from services.memory import store, words
from services.memory.bulk import importing, staging
from services.memory.bulk.maintenance import bulk_lock, maintain
from shared.contracts.memory import ImportId, LiveUnit
from shared.contracts.owned import Change, Named, Owner
from shared.errors import MotJusteError
from tests.support.live_memories import (
    add,
    finished,
    matches,
    pairs_of,
    put,
    run_import,
    start_import,
    table,
    units_of,
)
from tests.support.servers import wait_until

OLD = ("Open the file.", "Откройте файл.")
LINES = [(f"Line {number} is new.", f"Строка {number} новая.") for number in range(25)]


@pytest.fixture(params=["in one transaction", "in batches"])
def either_way(request):
    if request.param == "in batches":
        request.getfixturevalue("in_batches")


@pytest.fixture
def in_batches(monkeypatch):
    monkeypatch.setattr(importing, "MOST_UNITS_AT_ONCE", 0)
    monkeypatch.setattr(importing, "BATCH", 10)
    monkeypatch.setattr(staging, "MOST_ERASED", 0)


class Pause:
    """Holds an import after its first batch."""

    def __init__(self):
        self.reached = threading.Event()
        self.resume = threading.Event()
        self.failure = None

    def wait(self, *_):
        self.reached.set()
        assert self.resume.wait(60)
        if self.failure:
            raise self.failure

    def start(self, service, content, **options):
        import_id = start_import(service, content, **options)
        assert self.reached.wait(60)
        return import_id


@pytest.fixture
def pause(in_batches, monkeypatch):
    pause = Pause()
    monkeypatch.setattr(importing.Importer, "_count_indexed", pause.wait)
    yield pause
    pause.resume.set()


def rows(database):
    """The sizes of the tables of units, once nothing is left to sweep."""
    maintain(database)
    with database.reading() as transaction:
        names = ("units", "ids", "postings", "garbage")
        return {name: transaction.stat(database.tables[name])["entries"] for name in names}


def counts(job):
    return job.state, job.added, job.updated, job.unchanged


def test_an_import_adds_to_a_memory_and_a_second_changes_nothing(service, either_way):
    put(service, OLD)
    assert counts(run_import(service, table([*LINES, OLD, LINES[0]]))) == ("done", 25, 0, 2)
    summary = service.describe(Named("ann", "job"))
    assert counts(run_import(service, table(LINES))) == ("done", 0, 0, 25)
    assert service.describe(Named("ann", "job")) == summary
    assert pairs_of(service) == [OLD, *LINES]
    assert matches(service, "Line 17 is now.")[0].target == LINES[17][1]


def test_an_import_updates_units_and_leaves_no_old_rows(service, database, either_way):
    put(service, *LINES)
    before = rows(database)
    assert counts(run_import(service, table(LINES), approved=True)) == ("done", 0, 25, 0)
    summary = service.describe(Named("ann", "job"))
    assert (summary.units, summary.approved) == (25, 25)
    assert rows(database) == before


def test_an_import_creates_a_memory_or_replaces_one(service, database, either_way):
    run_import(service, table([OLD]))
    assert pairs_of(service) == [OLD]
    run_import(service, table(LINES), replace=True)
    assert pairs_of(service) == LINES
    service.delete(Change("ann", "job", None))
    assert set(rows(database).values()) == {0}


def test_a_file_that_is_cut_short_changes_nothing(service, either_way):
    unit = '<tu><tuv xml:lang="en"><seg>Yes</seg></tuv><tuv xml:lang="ru"><seg>Да</seg></tuv></tu>'
    job = run_import(service, f'<tmx version="1.4"><body>{unit * 30}<tu><tuv'.encode())
    assert (job.state, job.code, job.status) == ("failed", "bad_file", 422)
    assert service.summarise(Owner("ann")).memories == []


@pytest.mark.parametrize("replace", [False, True])
def test_nothing_of_an_import_shows_early_and_writes_made_meanwhile_win(service, pause, replace):
    put(service, OLD)
    import_id = pause.start(service, table(LINES), replace=replace)
    assert (pairs_of(service), matches(service, LINES[0][0])) == ([OLD], [])
    assert service.follow_import(import_id).state == "indexing"
    staged, still_to_come = (LiveUnit(*LINES[number], author="bob") for number in (0, 24))
    add(service, staged, still_to_come, ("Quit", "Выход"))
    pause.resume.set()
    assert finished(service, import_id).state == "done"
    assert sorted(pairs_of(service)) == sorted([*LINES, ("Quit", "Выход")] + [OLD] * (not replace))
    assert sum(unit.author == "bob" for unit in units_of(service)) == 2
    assert service.describe(Named("ann", "job")).units == 27 - replace


@pytest.mark.parametrize("replace", [False, True])
def test_an_import_that_fails_half_way_leaves_no_row(service, database, pause, replace):
    put(service, OLD)
    before = rows(database)
    pause.failure = MotJusteError("It broke.")
    pause.resume.set()
    assert run_import(service, table(LINES), replace=replace).detail == "It broke."
    assert (pairs_of(service), rows(database)) == ([OLD], before)


def test_a_memory_deleted_during_its_import_stays_deleted(service, database, pause):
    put(service, OLD)
    import_id = pause.start(service, table(LINES))
    service.delete(Change("ann", "job", None))
    pause.resume.set()
    assert finished(service, import_id).code == "memory_changed"
    assert set(rows(database).values()) == {0}


def test_a_memory_takes_one_import_at_a_time_and_only_its_owner_can_follow_it(service, pause):
    import_id = pause.start(service, table(LINES))
    with pytest.raises(MotJusteError, match="has not ended"):
        start_import(service, table([OLD]))
    with pytest.raises(MotJusteError, match="You have no import"):
        service.follow_import(ImportId("bob", "job", import_id.id))
    pause.resume.set()
    assert finished(service, import_id).added == 25


def delete_and_put(service):
    service.delete(Change("ann", "job", None))
    put(service, OLD)


@pytest.mark.parametrize(
    "change",
    [
        lambda service: put(service, OLD),
        delete_and_put,
        lambda service: run_import(service, table([OLD])),
    ],
    ids=["replace", "delete", "import"],
)
def test_changes_during_long_bulk_work_leave_no_thread_each_and_are_swept_after_it(
    service, database, change
):
    def garbage():
        with database.reading() as transaction:
            return transaction.stat(database.tables["garbage"])["entries"]

    put(service, OLD)
    before = set(threading.enumerate())
    with bulk_lock(database):
        put(service, OLD)
        for _ in range(20):
            change(service)
        wait_until(lambda: len(set(threading.enumerate()) - before) <= 2, "the threads to end")
        assert garbage()
    wait_until(lambda: not garbage(), "the sweep")
    assert pairs_of(service) == [OLD]


def test_a_new_lemmatiser_gets_a_new_index(service, database, monkeypatch):
    with monkeypatch.context() as earlier:
        earlier.setattr(store, "fingerprint", lambda *_: "an earlier release")
        earlier.setattr(words.Analyser, "_find_term", lambda self, form: len(form))
        words.analysers_for.cache_clear()
        version = put(service, OLD, *LINES).memory.version
    words.analysers_for.cache_clear()
    assert pairs_of(service, text="files") == []
    assert matches(service, OLD[0])[0].score == 100
    maintain(database)
    assert pairs_of(service, text="files") == [OLD]
    assert service.describe(Named("ann", "job")).version == version
    postings = rows(database)["postings"]
    put(service, OLD, *LINES)
    assert rows(database)["postings"] == postings


def test_two_translations_for_one_key_in_a_file_are_both_kept(service, either_way):
    variants = [("en", "Open"), ("ru", "Открыть"), ("ru", "Откройте")]
    unit = "".join(f'<tuv xml:lang="{code}"><seg>{text}</seg></tuv>' for code, text in variants)
    content = f'<tmx version="1.4"><body><tu tuid="open">{unit}</tu></body></tmx>'.encode()
    assert counts(run_import(service, content)) == ("done", 2, 0, 0)
    assert counts(run_import(service, content)) == ("done", 0, 0, 2)
    assert pairs_of(service, key="open") == [("Open", "Открыть"), ("Open", "Откройте")]
