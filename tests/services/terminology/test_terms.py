import math

import pytest

from services.terminology.learning.bitext import Bitext
from services.terminology.learning.extraction import association
from services.terminology.learning.extraction.candidates import TermCandidates
from services.terminology.learning.extraction.noun_phrases import (
    COMPLEMENTED,
    DOUBTFUL,
    PLAIN,
    noun_phrases,
)
from services.terminology.learning.extraction.terms import TermOptions, extract_terms
from services.terminology.learning.side import BitextSide
from shared.formats.records import Unit
from tests.support.memories import computers


def phrases(code, text, *kinds):
    side = BitextSide(code, [text])
    result = noun_phrases(side)
    return [
        side.text(start, end) for start, end, _, kind in zip(*result, strict=True) if kind in kinds
    ]


def plain(side):
    result = noun_phrases(side)
    return TermCandidates(side, result.where(result.kinds == PLAIN))


def glossary(bitext, **settings):
    return {
        term.text: term.translations[0].text
        for term in extract_terms(bitext, TermOptions(**settings))
    }


def test_the_papers_pattern_is_adjectives_then_nouns():
    text = "A persistent aversion to early standardisation prevents market growth."
    assert phrases("en", text, PLAIN) == [
        "persistent aversion",
        "early standardisation",
        "market growth",
    ]
    assert "persistent aversion to early standardisation" in phrases("en", text, DOUBTFUL)


@pytest.mark.parametrize(
    ("code", "text", "expected"),
    [
        ("en", "She has shortness of breath.", ["shortness of breath"]),
        ("nl", "Wij vrezen versplintering van de markt.", ["versplintering van de markt"]),
        ("de", "Wir fürchten die Zersplitterung des Marktes.", ["Zersplitterung des Marktes"]),
        ("ru", "Мы изучаем инфекции дыхательных путей.", ["инфекции дыхательных путей"]),
        ("ru", "Врач дал пациенту таблетку.", []),
        ("fr", "Il a oublié le mot de passe.", ["mot de passe"]),
    ],
)
def test_complements_belong_to_their_noun(code, text, expected):
    assert phrases(code, text, COMPLEMENTED) == expected


@pytest.mark.parametrize(
    ("code", "texts", "expected"),
    [
        ("en", ["Clinical trials have begun.", "They ran clinical trials."], "clinical trial"),
        ("en", ["We trust the United Nations."], "United Nations"),
        ("en", ["They result new CoVs."], "new CoV"),
        ("ru", ["Мы говорили о летучих мышах."], "летучая мышь"),
        ("ru", ["Он живет в Южной Корее."], "Южная Корея"),
        (
            "ru",
            ["Нет ремдесивира.", "Без ремдесивира.", "Ремдесивир помог, и ремдесивир купили."],
            "ремдесивир",
        ),
        ("ru", ["Нет чёткого плана."], "чёткий план"),
        ("ru", ["Нет четкого плана."], "четкий план"),
        (
            "de",
            ["Er sprach mit den virtuellen Anbietern.", "Er fragt den Anbieter."],
            "virtueller Anbieter",
        ),
        ("de", ["Sie wohnen in kleinen Häusern.", "Er kauft das Haus."], "kleines Haus"),
        ("nl", ["Zij wonen in kleine huizen.", "Hij koopt het huis."], "klein huis"),
    ],
)
def test_terms_come_in_citation_form(code, texts, expected):
    terms = plain(BitextSide(code, texts))
    assert terms.text(terms.terms[0], terms, terms.terms[0]) == expected


@pytest.fixture(scope="module")
def animals():
    units = [Unit("the dog and the cat", "le chien et le chat"), Unit("the dog", "le chien")]
    bitext = Bitext.of(
        "en", "fr", [*units, Unit("the horse", "le cheval"), Unit("the cow", "la vache")]
    )
    return plain(bitext.source), plain(bitext.target)


def scores(animals, result):
    source, target = animals
    return {
        (source.text(one, target, other), target.text(other, source, one)): score
        for one, other, score in zip(result.sources, result.targets, result.scores, strict=True)
    }


def test_the_local_to_global_ratio_worked_by_hand(animals):
    # The units of "dog" hold 3 target terms, 2 of them "chien"; the memory holds 5, 2 of them
    # "chien".
    result = scores(animals, association.local_to_global(*animals, position=False, threshold=0.5))
    assert result["dog", "chien"] == pytest.approx((2 / 3) / (2 / 5))
    assert result["dog", "chat"] == pytest.approx((1 / 3) / (1 / 5))
    assert ("dog", "chat") not in scores(
        animals, association.local_to_global(*animals, False, threshold=0.51)
    )


def test_position_takes_off_the_distance_as_a_share_of_the_unit(animals):
    # "chien" is 3 words of 5 away from where "cat" is expected, and so counts 0.4.
    result = scores(
        animals, association.mutual_information(*animals, position=True, filtered=False)
    )
    assert result["cat", "chien"] == pytest.approx(math.log2(0.4 * 4 / (1 * 2)))


def test_mutual_information_and_its_filter_worked_by_hand(animals):
    result = scores(
        animals, association.mutual_information(*animals, position=False, filtered=False)
    )
    assert (result["dog", "chien"], result["dog", "chat"], result["cat", "chat"]) == pytest.approx(
        (1, 1, 2)
    )
    filtered = scores(
        animals, association.mutual_information(*animals, position=False, filtered=True)
    )
    assert ("cat", "chat") in filtered
    assert ("dog", "chat") not in filtered


def test_phi_squared_worked_by_hand(animals):
    result = scores(animals, association.phi_squared(*animals, position=False))
    assert result["dog", "chien"] == pytest.approx(1)
    assert result["dog", "chat"] == pytest.approx((1 * 2 - 1 * 0) ** 2 / (2 * 1 * 3 * 2))


@pytest.mark.parametrize(
    ("code", "expected"),
    [
        (
            "ru",
            {
                "hard disk": "жесткий диск",
                "power supply": "блок питания",
                "wireless network": "беспроводная сеть",
            },
        ),
        (
            "de",
            {
                "hard disk": "Festplatte",
                "wireless network": "drahtloses Netz",
                "password": "Kennwort",
            },
        ),
        (
            "nl",
            {
                "hard disk": "harde schijf",
                "virtual machine": "virtuele machine",
                "power supply": "voeding",
            },
        ),
    ],
)
def test_the_default_pairs_whole_terms_in_both_directions(code, expected):
    bitext = computers(code)
    assert glossary(bitext).items() >= expected.items()
    assert glossary(bitext.reverse()).items() >= {b: a for a, b in expected.items()}.items()


@pytest.mark.parametrize("method", ["eijk", "mi", "mi-filtered", "phi2"])
def test_each_published_method_finds_a_plain_term(method):
    assert glossary(computers("de"), method=method)["virtual machine"] == "virtuelle Maschine"


def test_terms_are_ranked_counted_and_illustrated():
    terms = extract_terms(computers("ru"), TermOptions())
    order = [term.text for term in terms]
    assert order.index("hard disk") < order.index("engineer")
    disk = terms[order.index("hard disk")]
    assert (disk.count, disk.translations[0].count) == (6, 6)
    assert disk.example.source[slice(*disk.example.source_spans[0])].startswith("hard disk")
    assert "диск" in disk.example.target[slice(*disk.example.target_spans[0])]
    assert [term.text for term in extract_terms(computers("ru"), TermOptions(limit=2))] == order[:2]
    assert "engineer" not in glossary(computers("ru"), min_count=2)


def test_a_language_without_word_lists_falls_back_on_chunks():
    units = [
        Unit(f"The {a} is {c}.", f"El {b} es {d}.")
        for a, b in (("printer", "impresor"), ("hard disk", "disco duro"))
        for c, d in (("here", "así"), ("mine", "mío"))
    ]
    assert glossary(Bitext.of("en", "es", units))["hard disk"] == "disco duro"
