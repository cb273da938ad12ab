"""What a tag means, in words."""

from collections.abc import Mapping

from services.semantics.store import atoms

# The broad subject of each USAS letter, for packs built without the tagset's own titles.
_SUBJECTS = {
    "A": "abstract notions",
    "B": "the body",
    "C": "the arts",
    "E": "feelings",
    "F": "food and agriculture",
    "G": "government and law",
    "H": "buildings and the home",
    "I": "money and business",
    "K": "leisure",
    "L": "living things",
    "M": "movement and place",
    "N": "quantity",
    "O": "objects and materials",
    "P": "education",
    "Q": "communication",
    "S": "society",
    "T": "time",
    "W": "the natural world",
    "X": "the mind",
    "Y": "science and technology",
    "Z": "names and grammar",
}
_POLES = {"+": " (positive)", "-": " (negative)"}
_PARTS_OF_SPEECH = {"noun": "nouns", "verb": "verbs", "adj": "adjectives", "adv": "adverbs"}
_WORDNET_KINDS = {
    "all": "",
    "Tops": " of the most general kind",
    "pert": " of relation",
    "ppl": " from participles",
}


def title(tag: str, titles: Mapping[str, str]) -> str:
    part, _, field = tag.partition(".")
    if part in _PARTS_OF_SPEECH:
        subject = field.replace("stative", "state")
        return _PARTS_OF_SPEECH[part] + _WORDNET_KINDS.get(field, f" of {subject}")
    return " / ".join(_usas_title(atom, titles) for atom in atoms(tag) or [tag])


def _usas_title(atom: str, titles: Mapping[str, str]) -> str:
    field = titles.get(atom.rstrip("+-")) or _SUBJECTS.get(atom[0], atom)
    return field + _POLES.get(atom[-1], "")
