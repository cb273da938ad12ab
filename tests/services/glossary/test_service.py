import pytest

from services.glossary import entries, store, words
from services.glossary.kind import GLOSSARIES
from services.glossary.service import GlossaryService
from shared.contracts.glossary import EntryEdit, EntrySearch
from shared.contracts.owned import Change, Named, Owner
from shared.errors import BadRequest, MotJusteError
from shared.formats.records import Term
from shared.http.trace import TRACE, Trace
from shared.storage.database import open_database
from tests.support.glossaries import forbid, put, terms_in, terms_of


@pytest.fixture
def service(tmp_path):
    return GlossaryService(tmp_path / "glossaries")


def edit(service, add=(), remove=(), versions=None):
    return service.edit(EntryEdit("ann", "house", versions, list(add), list(remove)))


def test_an_edit_removes_adds_and_updates(service):
    put(service, ("ответ", "reply"), ("вопрос", "query"))
    outcome = edit(
        service, [forbid("reply", "ответ"), Term("довод", "case")], [Term("вопрос ", "query")]
    )
    assert (outcome.added, outcome.updated, outcome.removed) == (1, 1, 1)
    assert (outcome.glossary.entries, outcome.glossary.forbidden) == (2, 1)
    assert terms_in(service, "вопрос, ответ, довод") == [("довод", "case")]


def test_an_updated_entry_keeps_its_rank(service):
    put(service, ("ответ", "reply"), ("ответ", "answer"))
    edit(service, [Term("ответ", "reply", note="letters")])
    assert terms_of(service) == [Term("ответ", "reply", note="letters"), Term("ответ", "answer")]


def test_an_entry_given_twice_loses_neither_its_ban_nor_a_note(service):
    put(service, Term("ответ", "reply", True, "dated"), Term("ответ", "reply", False, "letters"))
    assert terms_of(service) == [Term("ответ", "reply", True, "dated; letters")]


@pytest.mark.parametrize(
    ("bad", "cause"),
    [
        (Term("довод", " \u200b"), "no target"),
        (Term("", "case"), "no source"),
        (Term("д" * 501, "case"), "more than 500"),
        (Term("довод", "case", note="n" * 2001), "note of more than"),
    ],
)
def test_one_bad_entry_changes_nothing(service, bad, cause):
    before = put(service, ("ответ", "reply")).glossary
    for change in (lambda terms: put(service, *terms), lambda terms: edit(service, terms)):
        with pytest.raises(BadRequest, match=f"Entry 2 .*{cause}"):
            change([Term("вопрос", "query"), bad])
    assert service.describe(Named("ann", "house")) == before


def test_an_edit_that_overfills_a_glossary_is_undone(service, monkeypatch):
    monkeypatch.setattr("services.glossary.service.MOST_ENTRIES", 2)
    put(service, ("ответ", "reply"))
    with pytest.raises(BadRequest, match="would have 3"):
        edit(service, [Term("вопрос", "query"), Term("довод", "case")])
    assert terms_of(service) == [Term("ответ", "reply")]


def test_a_change_that_its_caller_has_given_up_on_is_not_made(service):
    put(service, ("ответ", "reply"))
    token = TRACE.set(Trace("late", deadline=0))
    try:
        with pytest.raises(MotJusteError, match="was not made"):
            put(service, ("довод", "case"))
    finally:
        TRACE.reset(token)
    assert terms_of(service) == [Term("ответ", "reply")]


def test_a_version_holds_until_something_changes_and_never_returns(service):
    first = put(service, ("ответ", "reply")).glossary.version
    assert edit(service, [Term("ответ", "reply")], versions=[first]).glossary.version == first
    service.delete(Change("ann", "house", [first]))
    put(service, ("ответ", "reply"))
    with pytest.raises(MotJusteError, match="has changed"):
        edit(service, [Term("довод", "case")], versions=[first])


def test_search_folds_filters_and_pages(service):
    put(
        service,
        ("ёлка", "fir"),
        ("Белка", "squirrel"),
        ("дом", "house", False, "не ЕЛКА"),
        forbid("elk", "мелкий"),
    )
    page = service.search(EntrySearch("ann", "house", "елк", offset=1, limit=2))
    assert (page.total, [term.source for term in page.terms]) == (4, ["дом", "мелкий"])
    assert terms_of(service, forbidden=True) == [forbid("elk", "мелкий")]
    assert terms_of(service, offset=9) == []


def test_replacing_and_deleting_leave_nothing_behind_and_touch_no_other_owner(service, tmp_path):
    put(service, ("ответ", "secret"), owner="anna")
    put(service, ("ответ", "reply"), forbid("answer"))
    put(service, ("вопросы", "queries"))
    service.delete(Change("ann", "house", None))
    assert service.summarise(Owner("ann")).glossaries == []
    database = open_database(tmp_path / "glossaries", GLOSSARIES)
    with database.reading() as transaction:
        assert [
            transaction.stat(table)["entries"]
            for table in (database.tables["entries"], database.tables["index"])
        ] == [1, 1]


@pytest.mark.parametrize("first_use", ["match", "edit", "warm"])
def test_a_new_lemmatiser_gets_a_new_index(service, monkeypatch, first_use):
    with monkeypatch.context() as earlier:
        earlier.setattr(store, "fingerprint", lambda *_: "an earlier release")
        earlier.setattr(words, "_lemmas", lambda form, rules: frozenset([form[:3]]))
        earlier.setattr(entries, "pattern_of", words.pattern_of.__wrapped__)
        version = put(
            service, ("полный ответ", "full reply"), ("новый довод", "new case")
        ).glossary.version
    if first_use == "edit":
        version = edit(service, remove=[Term("новый довод", "new case")]).glossary.version
    elif first_use == "warm":
        service.warm()
        monkeypatch.delattr(store.GlossaryTables, "reindex")
    assert terms_in(service, "полных ответов") == [("полных ответов", "full reply")]
    assert service.describe(Named("ann", "house")).version == version
