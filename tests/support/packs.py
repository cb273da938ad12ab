"""Packs from a few lines of text, for tests that need their own."""

from motjuste.build.pipeline import build
from shared.pack.home import PackHome

DICTIONARY = "ответ\tanswer\nплан\tplan\n"


def write_recipe(folder, english, dictionary=DICTIONARY, corpus_keys="", more=""):
    folder.mkdir(parents=True, exist_ok=True)
    (folder / "en.txt").write_text("\n".join(english) + "\n", encoding="utf-8")
    (folder / "words.tsv").write_text(dictionary, encoding="utf-8")
    (folder / "recipe.toml").write_text(
        f'pairs = ["ru-en"]\nwordnet = false\n'
        f'[[corpus]]\nlanguage = "en"\npath = "en.txt"\n{corpus_keys}\n'
        f'[[dictionary]]\nsource = "ru"\ntarget = "en"\npath = "words.tsv"\n{more}',
        encoding="utf-8",
    )
    return folder / "recipe.toml"


def build_pack(folder, english, memory=4 << 30, **recipe):
    """Returns the pack directory, opened, and the live pack's id."""
    pack = build(
        write_recipe(folder, english, **recipe),
        folder / "pack",
        memory=memory,
        workers=1,
        quiet=True,
    )
    return PackHome(folder / "pack"), pack.id
