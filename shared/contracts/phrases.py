"""How the learned method's choices of words become phrases: drafted, ranked, then finished."""

from dataclasses import dataclass, field

from shared.arrays import FloatArray
from shared.contracts.base import LanguageRequest
from shared.contracts.query import PhraseEquivalent, SparseVector, Verbatim
from shared.contracts.syntax import Node, WordSlot

# What the concordance service measures of each draft, for the ranker.
DRAFT_MEASURES = (
    # The phrase itself in the corpus.
    "count",
    "attested",
    "surprise",
    "left_bound",
    "right_bound",
    # Its neighbouring content words, anywhere near each other.
    "least_pair_count",
    "least_association",
    "mean_association",
    "unknown_words",
    "links",
    # How it was put together. All are 0 for a ready translation of the whole query.
    "assembled",
    "added_words",
    "wording",
    "wording_lag",
    "least_joint_count",
    "mean_joint_count",
    "least_usual",
    "reordered",
    "closed_compound",
    "extended",
    # How well its words can stand where the query's do.
    "head_class",
    "least_class",
    "mean_class",
    "suitability",
)
ASSEMBLY_MEASURES = DRAFT_MEASURES[DRAFT_MEASURES.index("assembled") : -4]


@dataclass(frozen=True, slots=True)
class Structure:
    """A query's grammar, and what its links may become."""

    nodes: list[Node]  # one for each content word
    trailing_link: str = ""  # as in "depend on"
    conjunctions: dict[str, str] = field(default_factory=dict)  # each with its translation
    # For each of the query's prepositions, the target lemmas that answer to it.
    dictionary_links: dict[str, SparseVector] = field(default_factory=dict)
    memory_links: dict[str, SparseVector] = field(default_factory=dict)
    head_final: bool = False  # objects always precede their verb, so their place says nothing


@dataclass(slots=True)
class Option:
    """One way to translate the query's words from `start` to before `end`."""

    start: int
    end: int
    lemma: int = 0  # a single word, unless there is a `ready` translation
    spelling: str = ""
    negated: bool = False  # whether that word needs a negation
    ready: PhraseEquivalent | None = None
    direct: bool = False  # whether a dictionary gives it
    via: str = ""
    tag: str = ""


@dataclass(slots=True)
class WordChoice:
    """Options that cover the query, in its order."""

    options: list[int]
    score: float = 0.0  # the log of a rough probability; 0 if it is not composed
    compatibility: float = 0.0  # the part of that which comes from pairs of words
    spare: bool = False  # it is there only to fill a long list


@dataclass(frozen=True, slots=True)
class Choices:
    """The likeliest choices of words, the best first, then the ready translations of the whole."""

    options: list[Option]
    choices: list[WordChoice]


@dataclass(frozen=True, slots=True)
class DraftPhrases(LanguageRequest):
    """A request to give each choice its word order and its prepositions."""

    structure: Structure
    choices: Choices
    verbatim: list[Verbatim]
    negation: str
    wordings: list[str]  # the caller's own
    has_context: bool = False


@dataclass(slots=True)
class PhraseDraft:
    """A phrase in all but its endings and articles."""

    slots: list[WordSlot]
    trailing: list[str]  # what follows the last slot: a preposition, names and numbers
    ids: list[int]  # its content words, with a closed compound as its parts
    lemmas: list[str]  # as the answer lists them
    choices: list[int]  # all that lead to it, the best first
    composed: bool = False  # whether its opening preposition is this service's own choice


@dataclass(frozen=True, slots=True)
class OwnWording:
    """One of the caller's wordings."""

    draft: PhraseDraft
    same_as: int  # the draft, among all, that is ranked for it


@dataclass(frozen=True, slots=True)
class PhraseDrafts:
    """The distinct phrases."""

    drafts: list[PhraseDraft]
    measures: FloatArray  # a row a draft, a column for each of DRAFT_MEASURES
    wordings: list[OwnWording]


@dataclass(frozen=True, slots=True)
class FinishPhrases(LanguageRequest):
    """A request to inflect drafts, the best first, and to find their examples."""

    drafts: list[PhraseDraft]
    wordings: list[PhraseDraft]
    limit: int
    examples: int
    min_frequency: int
