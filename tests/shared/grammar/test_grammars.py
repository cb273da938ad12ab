import pytest

from shared.contracts.syntax import NO_HEAD, Form, Number, Relation, WordClass, WordSlot
from shared.grammar import grammar
from shared.grammar.morphology_de import conjugate
from shared.grammar.parsing import PhraseContext, WrittenWord, parse
from shared.grammar.phrases import spell
from shared.pack.home import PackHome
from shared.text import language
from tests.support.phrases import build_phrase_pack


@pytest.fixture(scope="module")
def pack(tmp_path_factory):
    return PackHome(build_phrase_pack(tmp_path_factory.mktemp("grammar"))).live()


def tree(pack, code, text):
    """Each word as `relation of head`."""
    rules = grammar(pack, code)
    terms = []
    waiting = []
    for form in text.split():
        if rules.language.is_content(form):
            terms.append(WrittenWord(form, waiting))
            waiting = []
        else:
            waiting.append(form)
    return [
        "root" if node.head == NO_HEAD else f"{node.relation.name.lower()} {terms[node.head].text}"
        for node in parse(rules, terms, PhraseContext()).nodes
    ]


@pytest.mark.parametrize(
    ("code", "text", "expected"),
    [
        ("en", "the heavy rain", ["attribute rain", "root"]),
        ("en", "oil prices", ["compound prices", "root"]),
        ("en", "price of oil", ["root", "genitive price"]),
        ("en", "take the measures", ["root", "object take"]),
        ("en", "depends on the coach's plan", ["root", "genitive plan", "prepositional depends"]),
        ("en", "new and important laws", ["attribute laws", "conjunct new", "root"]),
        (
            "ru",
            "суд принял новый закон",
            ["subject принял", "root", "attribute закон", "object принял"],
        ),
        ("ru", "решение тренера", ["root", "genitive решение"]),
        ("ru", "управлять компанией", ["root", "instrument управлять"]),
        ("de", "Maßnahmen ergreifen", ["object ergreifen", "root"]),
        ("de", "das Ziel der neuen Regierung", ["root", "attribute Regierung", "genitive Ziel"]),
    ],
)
def test_a_phrase_is_parsed(pack, code, text, expected):
    assert tree(pack, code, text) == expected


def word(pack, code, lemma, word_class, **fields):
    rules = grammar(pack, code)
    slot = WordSlot(word_class, lemma=lemma, lemma_id=rules.words.id(lemma.lower()), **fields)
    return spell(rules, [slot], [])


@pytest.mark.parametrize(
    ("lemma", "form", "expected"),
    [
        ("take", Form.PAST, "took"),
        ("take", Form.PASSIVE_PARTICIPLE, "taken"),
        ("stop", Form.PAST, "stopped"),
        ("carry", Form.PRESENT, "carries"),
        ("carry", Form.PAST, "carried"),
        ("agree", Form.ACTIVE_PARTICIPLE, "agreeing"),
        ("describe", Form.ACTIVE_PARTICIPLE, "describing"),
        ("die", Form.ACTIVE_PARTICIPLE, "dying"),
        ("give up", Form.PAST, "gave up"),
    ],
)
def test_an_english_verb_is_conjugated(pack, lemma, form, expected):
    assert word(pack, "en", lemma, WordClass.VERB, form=form) == expected


@pytest.mark.parametrize(
    ("code", "lemma", "expected"),
    [
        ("en", "child", "children"),
        ("en", "crisis", "crises"),
        ("en", "agency", "agencies"),
        ("de", "Vertrag", "Verträge"),
        ("de", "Mietvertrag", "Mietverträge"),
        ("de", "Regierung", "Regierungen"),
        ("ru", "решение", "решения"),
    ],
)
def test_a_noun_is_put_in_the_plural(pack, code, lemma, expected):
    assert word(pack, code, lemma, WordClass.NOUN, number=Number.PLURAL) == expected


@pytest.mark.parametrize(
    ("code", "link", "adjective", "noun", "expected"),
    [
        ("ru", "", "новый", "решение", "новое решение"),
        ("ru", "к", "новый", "цена", "к новой цене"),
        ("ru", "с", "старый", "тренер", "со старым тренером"),
        ("ru", "о", "общий", "закон", "об общем законе"),
        ("de", "", "neu", "Ziel", "neues Ziel"),
        ("de", "mit", "neu", "Vertrag", "mit dem neuen Vertrag"),
        ("de", "zu", "hoch", "Regierung", "zur hohen Regierung"),
    ],
)
def test_words_agree_and_follow_their_preposition(pack, code, link, adjective, noun, expected):
    rules = grammar(pack, code)
    slots = [
        WordSlot(WordClass.ADJECTIVE, head=1, relation=Relation.ATTRIBUTE, lemma=adjective),
        WordSlot(link=link, article="definite", lemma=noun, lemma_id=rules.words.id(noun.lower())),
    ]
    assert spell(rules, slots, []) == expected


@pytest.mark.parametrize(
    ("verb", "form", "expected"),
    [
        ("arbeiten", Form.PRESENT, "arbeitet"),
        ("teilnehmen", Form.PASSIVE, "teilgenommen"),
        ("unterschreiben", Form.PAST, "unterschrieb"),
        ("informieren", Form.PASSIVE, "informiert"),
        ("geben", Form.PASSIVE, "gegeben"),
    ],
)
def test_a_german_verb_is_conjugated(verb, form, expected):
    assert conjugate(verb, form, plural=False, particles=language("de").particles) == expected
