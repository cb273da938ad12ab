import hashlib
import os

import pytest

from motjuste import Local, build_pack
from motjuste.build.publish import building_in
from services.concordance.service import ConcordanceService
from shared.contracts.concordance import Concord
from shared.errors import FileError, PackError
from shared.pack.home import PackHome
from shared.pack.pack import checksum
from shared.pack.vocabulary import vocabulary
from tests.support import packs
from tests.support.samples import MEMORY

TEXT = ["We want a clear answer.", "They have a plan."]


def build(recipe, **options):
    return build_pack(recipe, recipe.parent / "pack", workers=1, quiet=True, **options)


def sentences(built, text):
    return [
        line.text
        for line in ConcordanceService(built[0]).lines(Concord(built[1], "en", text, 50)).lines
    ]


def test_the_manifest_says_what_went_in(tmp_path):
    pack = build(packs.write_recipe(tmp_path, TEXT, corpus_keys='licence = "CC0"'))
    corpus, dictionary = pack.manifest["inputs"]
    assert (corpus["name"], corpus["licence"], corpus["words"], dictionary["read"]) == (
        "en",
        "CC0",
        9,
        2,
    )
    assert corpus["sha256"] == hashlib.sha256((tmp_path / "en.txt").read_bytes()).hexdigest()
    assert (pack.manifest["format"], pack.manifest["lemmatisers"]["ru"][:9]) == (1, "pymorphy3")
    assert pack.summary.directions[0].thin


def test_the_id_depends_on_content_and_not_on_place_memory_or_workers(tmp_path):
    first = build(packs.write_recipe(tmp_path / "a", TEXT))
    second = build_pack(
        packs.write_recipe(tmp_path / "b", TEXT),
        tmp_path / "elsewhere",
        memory=4000,
        workers=2,
        quiet=True,
    )
    assert first.id == second.id != build(packs.write_recipe(tmp_path / "a", TEXT[:1])).id


def test_a_new_dictionary_leaves_the_corpus_unprocessed(tmp_path):
    before = build(packs.write_recipe(tmp_path, TEXT))
    after = build(
        packs.write_recipe(tmp_path, TEXT, dictionary=packs.DICTIONARY + "ясный\tclear\n")
    )
    for name in (
        "bigrams/en/pairs.lmdb",
        "concordance/en/pair_keys.npy",
        "similarity/en/vectors.npy",
    ):
        assert (before.root / name).samefile(after.root / name)
    assert (
        Local(tmp_path / "pack").suggest("ясный ответ", "ru", "en")["suggestions"][0]["text"]
        == "clear answer"
    )


def test_building_again_mends_a_damaged_pack(tmp_path):
    recipe = packs.write_recipe(tmp_path, TEXT)
    pack, name = build(recipe), "concordance/en/forms.npy"
    os.truncate(pack.root / name, 100)
    assert build(recipe).id == pack.id
    assert checksum(pack.root / name) == pack.manifest["files"][name]["xxh3"]


def test_only_the_last_three_packs_are_kept(tmp_path):
    ids = [
        build(packs.write_recipe(tmp_path, [*TEXT, f"Plan {number}."])).id for number in range(4)
    ]
    home = PackHome(tmp_path / "pack")
    assert home.history() == ids[:0:-1]
    assert {folder.name for folder in home.versions.iterdir()} == set(ids[1:])


@pytest.mark.parametrize(
    ("table", "named", "line"),
    [
        ('[[corpus]]\nlanguage = "en"\npath = "missing.txt"\n', "recipe.toml", 11),
        ('[[memory]]\nsource = "en"\ntarget = "ru"\npath = "broken.tmx"\n', "broken.tmx", 3),
        (
            f'[[corpus]]\nlanguage = "en"\npath = "en.txt"\nsha256 = "{"0" * 64}"\n',
            "recipe.toml",
            11,
        ),
    ],
)
def test_a_bad_input_is_named_and_leaves_the_live_pack(tmp_path, table, named, line):
    live = build(packs.write_recipe(tmp_path, TEXT))
    (tmp_path / "broken.tmx").write_text('<tmx version="1.4">\n<body>\n<tu></tuv>\n</body></tmx>')
    with pytest.raises(FileError) as raised:
        build(packs.write_recipe(tmp_path, TEXT, more=table))
    assert (raised.value.path, raised.value.line) == (str(tmp_path / named), line)
    assert PackHome(tmp_path / "pack").history() == [live.id]


def test_two_builds_cannot_share_a_directory(tmp_path):
    with building_in(PackHome(tmp_path / "pack")), pytest.raises(PackError, match="Another build"):
        build(packs.write_recipe(tmp_path, TEXT))


def test_a_word_list_excludes_sentences_in_any_inflection(tmp_path):
    (tmp_path / "rude.txt").write_text("# not for examples\nIdiot\nstupid plan\n")
    text = ["Idiots have a plan.", "What stupid plans!", "A plan is not stupid."]
    assert (
        sentences(packs.build_pack(tmp_path, text, corpus_keys='exclude = "rude.txt"'), "plan")
        == text[2:]
    )


def test_an_annotated_corpus_gives_its_own_lemmas(tmp_path):
    rows = [("Kine", "cow"), ("graze", "graze"), (".", ".")]
    lines = [
        "\t".join([str(number), form, lemma, *"_" * 7])
        for number, (form, lemma) in enumerate(rows, 1)
    ]
    assert (
        len(sentences(packs.build_pack(tmp_path, lines, corpus_keys='format = "conllu"'), "cows"))
        == 1
    )


def test_use_tells_a_noun_from_a_verb_and_finds_phrasal_verbs(tmp_path):
    text = [
        frame.format(number)
        for number in range(12)
        for frame in (
            "The meeting began at {} on a cold grey day in the old town hall.",
            "They are meeting the {} of us.",
            "At {} we gave up hope.",
        )
    ]
    built = packs.build_pack(
        tmp_path, [*text, "She gave him hope."], dictionary="оставить\tgive up\nнадежда\thope\n"
    )
    words = vocabulary(built[0].live(), "en")
    assert [words.counts[words.id(lemma)] for lemma in ("meeting", "meet", "give up", "give")] == [
        12,
        12,
        12,
        1,
    ]
    first = Local(tmp_path / "pack").suggest("оставить надежду", "ru", "en")["suggestions"][0]
    assert (first["text"], first["lemmas"]) == ("give up hope", ["give", "hope"])


def test_a_memory_and_nothing_else_makes_a_pack(tmp_path):
    (tmp_path / "m.tsv").write_text(
        "".join(f"{english}\t{russian}\n" for english, russian in MEMORY), encoding="utf-8"
    )
    (tmp_path / "r.toml").write_text(
        'pairs = ["en-ru"]\nwordnet = false\n'
        '[[memory]]\nsource = "en"\ntarget = "ru"\npath = "m.tsv"\n'
    )
    build(tmp_path / "r.toml")
    first = Local(tmp_path / "pack").suggest("clear plans", "en", "ru")["suggestions"][0]
    assert (first["text"], first["examples"][0]["source"]) == ("чёткие планы", "m")
