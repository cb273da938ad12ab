"""A small English-French memory, and ways to type with it."""

from itertools import product

from motjuste.build import pipeline
from services.completion.build import build
from services.completion.service import DirectionCompleter
from services.completion.stores.files import DiskFiles
from services.completion.stores.model import CompletionModel
from services.completion.training.lexicons import dictionary_words
from services.completion.training.material import AlignedMemory, Passages
from services.completion.training.units import write_transtype
from shared.contracts.completion import KeyPress
from shared.formats.records import Unit
from shared.text import language

SUBJECTS = [
    ("The minister", "Le ministre"),
    ("The committee", "Le comité"),
    ("The union", "Le syndicat"),
    ("The agency", "L'agence"),
    ("Our neighbour", "Notre voisin"),
    ("Nadia", "Nadia"),
]
VERBS = [
    ("rejects", "rejette"),
    ("supports", "soutient"),
    ("examines", "examine"),
    ("publishes", "publie"),
]
OBJECTS = [
    ("the bill", "le projet de loi"),
    ("the report", "le rapport"),
    ("the annual budget", "le budget annuel"),
    ("the agreement", "l'accord"),
    ("the ruling", "la décision"),
    ("the health programme", "le programme de santé"),
]
ENDINGS = [
    (".", "."),
    (" today.", " aujourd'hui."),
    (", as expected.", ", comme prévu."),
    (" in 2019.", " en 2019."),
]
FORMULA = Unit(
    "Please keep this leaflet, since you may need to read it again "
    "before you take the medicine with water.",
    "Veuillez conserver cette notice, car vous pourriez avoir besoin de la relire "
    "avant de prendre ce médicament.",
)

_ALL = [
    Unit(
        *(
            f"{subject} {verb} {thing}{ending}"
            for subject, verb, thing, ending in zip(*parts, strict=True)
        )
    )
    for parts in product(SUBJECTS, VERBS, OBJECTS, ENDINGS)
]
UNSEEN = _ALL[::23]
MEMORY = [*(unit for unit in _ALL if unit not in UNSEEN), FORMULA]


def opened(folder):
    return DirectionCompleter(CompletionModel.open(DiskFiles(folder)))


def built(folder, units=MEMORY, entries=(), source="en", target="fr", corpus=()):
    memory = AlignedMemory.of(source, target, units)
    build(
        DiskFiles(folder),
        memory,
        dictionary_words(language(source), language(target), entries),
        Passages.of_corpus(target, corpus),
        language(target).lemma,
    )
    if memory.target.lines:
        write_transtype(folder, memory)
    return opened(folder)


def offers(direction, text, prefix, limit=1, **options):
    model = direction.model
    return direction.complete(
        KeyPress("", model.source.code, model.target.code, text, prefix, limit, **options)
    ).offers


def inserts(direction, text, prefix, limit=1, **options):
    return [offer.insert for offer in offers(direction, text, prefix, limit, **options)]


def write_pairs(path, units):
    path.write_text("".join(f"{source}\t{target}\n" for source, target in units), encoding="utf-8")
    return path


def build_pack(folder):
    """A pack directory made from the memory alone."""
    write_pairs(folder / "memory.tsv", MEMORY)
    recipe = folder / "recipe.toml"
    recipe.write_text(
        'pairs = ["en-fr"]\n[[memory]]\nsource = "en"\ntarget = "fr"\npath = "memory.tsv"\n'
    )
    pipeline.build(recipe, folder / "pack", workers=1, quiet=True)
    return folder / "pack"
