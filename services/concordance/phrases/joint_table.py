"""What the corpus, the dictionaries and the memory say of each link between two words."""

import numpy as np

from services.concordance.index import PositionalIndex
from services.concordance.phrases.joints import LINKS_TRIED, WAY_IS_BEFORE, Joint
from shared.arrays import BoolArray, FloatArray, IntArray
from shared.contracts.phrases import Structure
from shared.contracts.query import SparseVector
from shared.contracts.syntax import FINITE, PARTICIPLES, Node, Relation, WordClass
from shared.grammar.base import Grammar, Linking
from shared.pack import usage
from shared.pack.corpus import CONTENT, NUMBER, PHRASAL, PUNCTUATED, REACH

# Occurrences of a pair that are looked at. More finds its rarer wordings, more slowly.
SAMPLE = 40
# A verb takes objects if an article follows it this often. Lower also keeps subjects from verbs
# that may go either way, as in "prices increase".
TRANSITIVE_SHARE = 0.15
_RARE = 1e-3


class JointTable:
    """What is known of every link for every joint. A joint's fields are columns here."""

    def __init__(
        self, index: PositionalIndex, grammar: Grammar, structure: Structure, joints: Joint
    ) -> None:
        self._grammar = grammar
        self._joints = joints
        self._size = len(grammar.links) + 1
        self._heads = np.array(joints.head)
        self._dependants = np.array(joints.dependant)
        self._rows = np.arange(len(self._heads))[:, None]
        words = np.array(joints.word)
        nodes = structure.nodes
        self._relations = np.array([node.relation for node in nodes]).take(words)
        self._source_linked = np.array([bool(node.link) for node in nodes]).take(words)
        self._dictionary = np.array([self._translations(structure, node) for node in nodes])[words]
        self._memory = np.array([self._dense(structure.memory_links.get(n.link)) for n in nodes])[
            words
        ]
        self._counts, self._totals = self._count(index)
        profiles = grammar.usage
        self._after_head = _profile(profiles.after, self._heads)
        self._before_head = _profile(profiles.before, self._heads)
        self._after_dependant = _profile(profiles.after, self._dependants)
        self._before_dependant = _profile(profiles.before, self._dependants)
        language = grammar.language
        self._genitive = self._number(next(iter(language.genitive_links), ""))
        self._infinitive = self._number(language.infinitive_marker)

    def _number(self, link: str) -> int:
        number = int(self._grammar.link_numbers[self._grammar.words.id(link)]) if link else 0
        return number or -1

    def _dense(self, links: SparseVector | None) -> FloatArray:
        return link_weights(self._grammar, links)

    def _translations(self, structure: Structure, node: Node) -> FloatArray:
        """A case without a preposition may need one in the target language."""
        weights = self._dense(structure.dictionary_links.get(node.link))
        for link in self._grammar.relation_links.get(node.relation, ()):
            weights[self._number(link)] += 0.4 * (self._number(link) > 0)
        return weights

    def _count(self, index: PositionalIndex) -> tuple[FloatArray, FloatArray]:
        """By joint, side and link, how often the corpus joins the two so; and near each other."""
        grammar = self._grammar
        sample = index.sample(np.stack([self._heads, self._dependants], axis=1), SAMPLE)
        head, dependant = sample.positions.T
        before = dependant < head
        first = np.minimum(head, dependant)
        distance = np.abs(head - dependant)
        steps = np.arange(1, REACH + 1)[:, None]
        window = first + steps
        between = steps < distance
        lemmas = index.lemmas_at(window[:-1]) * between[:-1]
        marked = (index.corpus.places.take(window) >= PUNCTUATED) & (steps <= distance)
        links = grammar.link_numbers.take(lemmas)
        is_article = grammar.transparent.take(lemmas)
        flags = index.corpus.flags.take(lemmas)
        # The dependant may have a modifier of its own, and a verb its particle.
        is_modifier = (flags & (CONTENT | NUMBER) > 0) & (steps[:-1] == distance - 1)
        is_modifier &= grammar.is_adjective.take(lemmas) | (flags & NUMBER > 0)
        is_particle = index.corpus.form_traits.take(index.corpus.forms.take(first)) & PHRASAL > 0
        links[0] *= ~is_particle
        stray = between[:-1] & (links == 0) & ~is_article & ~is_modifier
        stray[0] &= ~is_particle
        link = links.max(0)
        valid = ~marked.any(0) & ~stray.any(0) & ((links > 0).sum(0) < 2)
        is_verb = (np.array(self._joints.head_class) == WordClass.VERB).take(sample.phrase)
        bare_article = is_article.any(0) & (link == 0)
        valid &= ~bare_article | (~before & (is_verb | grammar.article_genitive))
        if not grammar.links_between:
            valid &= ~before | (link == 0)
        cells = (sample.phrase * 2 + before) * self._size
        counted = [(cells + link)[valid]]
        if not grammar.links_between:
            opening = _link_before(index, grammar, dependant)
            counted.append((cells + opening)[valid & before & (opening > 0) & is_verb])
        size = len(self._heads) * 2 * self._size
        counts = np.bincount(np.concatenate(counted), minlength=size).astype(np.float32)
        counts = counts.reshape(-1, 2, self._size)
        counts *= np.maximum(sample.totals / SAMPLE, 1)[:, None, None]
        compounds = np.array(self._joints.compound_count)
        counts[:, 1, 0] = np.where(compounds >= 0, compounds, counts[:, 1, 0])
        return counts, (sample.totals + np.maximum(compounds, 0)).astype(np.float32)

    def has_active_transitive_head(self) -> BoolArray:
        """A column, with a row for each joint."""
        is_verb = np.array(self._joints.head_class) == WordClass.VERB
        is_active = ~np.isin(self._joints.head_form, PARTICIPLES)
        takes_objects = self._after_head[:, usage.ARTICLE_COLUMN] >= TRANSITIVE_SHARE
        flags: BoolArray = is_verb & is_active & takes_objects
        return flags[:, None]

    def likely_links(self) -> IntArray:
        """The link of each way."""
        columns = slice(usage.FIRST_LINK_COLUMN, usage.FIRST_LINK_COLUMN + self._size - 1)
        promise = np.zeros((len(self._heads), max(self._size, LINKS_TRIED + 1)), np.float32)
        promise[:, 1 : self._size] = (
            (self._counts[:, :, 1:].sum(1) + 0.3)
            * np.sqrt(self._after_head[:, columns] + _RARE)
            * np.cbrt(self._before_dependant[:, columns] + _RARE)
            * (self._dictionary[:, 1:] + self._memory[:, 1:] + 0.03)
        )
        is_verb = np.array(self._joints.dependant_class) == WordClass.VERB
        is_noun = np.array(self._joints.head_class) == WordClass.NOUN
        kept = np.where(is_verb, self._infinitive, np.where(is_noun, self._genitive, 0))
        for numbers in (np.maximum(kept, 0), np.array(self._joints.suggested)):
            promise[self._rows[:, 0], numbers] += promise.max(1) / 2
        promise[:, 0] = -1
        likeliest = (-promise).argsort(1)[:, :LINKS_TRIED]
        likeliest *= likeliest < self._size
        return np.hstack([np.zeros((len(promise), 1), np.intp), likeliest]).repeat(2, axis=1)

    def linking(self, links: IntArray) -> IntArray:
        kinds = np.where(links > 0, Linking.OTHER, Linking.NONE)
        kinds[links == self._genitive] = Linking.GENITIVE
        is_verb = np.array(self._joints.dependant_class)[:, None] == WordClass.VERB
        kinds[(links == self._infinitive) & is_verb] = Linking.INFINITIVE
        return kinds

    def features(self, links: IntArray) -> dict[str, FloatArray | BoolArray]:
        joints = self._joints
        rows = self._rows
        counts = self._counts[rows, WAY_IS_BEFORE * 1, links]
        by_side = self._counts.sum(2)
        joined = by_side.sum(1, keepdims=True) + 2
        linking = self.linking(links)
        head_class = np.array(joints.head_class)[:, None]
        dependant_class = np.array(joints.dependant_class)[:, None]
        closed = (np.array(joints.compound_count)[:, None] >= 0) & WAY_IS_BEFORE & (links == 0)
        named = {
            "before": WAY_IS_BEFORE,
            "same_side": np.array(joints.source_before)[:, None] == WAY_IS_BEFORE,
            "linked": links > 0,
            "genitive_link": linking == Linking.GENITIVE,
            "infinitive_link": linking == Linking.INFINITIVE,
            "suggested": (links > 0) & (links == np.array(joints.suggested)[:, None]),
            "count": np.log1p(counts),
            "link_count": np.log1p(self._counts.sum(1)[rows, links]) * (links > 0),
            "seen": counts > 0,
            "share": counts / joined,
            "side_share": by_side[:, WAY_IS_BEFORE * 1] / joined,
            "pair_count": np.log1p(self._totals)[:, None],
            "closed": closed,
            "dictionary": np.log1p(100 * self._dictionary[rows, links]),
            "memory": np.log1p(100 * self._memory[rows, links]),
            "source_linked": self._source_linked[:, None],
            "head_finite": np.isin(joints.head_form, FINITE)[:, None],
            "dependant_participle": np.isin(joints.dependant_form, PARTICIPLES)[:, None],
            **self._profile_features(links, head_class, dependant_class),
        }
        for relation in Relation:
            named[f"relation.{relation.name.lower()}"] = self._relations[:, None] == relation
        for word_class in WordClass:
            named[f"head.{word_class.name.lower()}"] = head_class == word_class
            named[f"dependant.{word_class.name.lower()}"] = dependant_class == word_class
        return named

    def _profile_features(
        self, links: IntArray, head_class: IntArray, dependant_class: IntArray
    ) -> dict[str, FloatArray]:
        """How often each of the two words has such a neighbour, whatever the other word is."""
        rows = self._rows
        adjacent_before = WAY_IS_BEFORE & (links == 0)
        link_columns = usage.FIRST_LINK_COLUMN + links - 1
        of_head = np.where(links > 0, link_columns, dependant_class)
        of_dependant = np.where(links > 0, link_columns, head_class)
        takes_object = (links == 0) & (dependant_class == WordClass.NOUN)
        after_head = self._after_head[rows, of_head]
        after_head += takes_object * self._after_head[:, [usage.ARTICLE_COLUMN]]
        first = np.where(adjacent_before, self._before_head[rows, of_head], after_head)
        second = np.where(
            adjacent_before,
            self._after_dependant[rows, of_dependant],
            self._before_dependant[rows, of_dependant],
        )
        overall = self._grammar.usage.after[-1].astype(np.float32)
        return {
            "first_profile": np.log(first + _RARE),
            "second_profile": np.log(second + _RARE),
            "first_prior": np.log(overall.take(of_head) + _RARE),
            "second_prior": np.log(overall.take(of_dependant) + _RARE),
        }


def link_weights(grammar: Grammar, links: SparseVector | None) -> FloatArray:
    """By link number. What is no link of the grammar counts for none, at 0."""
    size = len(grammar.links) + 1
    if links is None:
        return np.zeros(size, np.float32)
    numbers = grammar.link_numbers.take(links.ids)
    return np.bincount(numbers, links.weights, size).astype(np.float32)


def _profile(table: FloatArray, lemmas: IntArray) -> FloatArray:
    """A word that has no profile gets the last row, which is that of all words."""
    return table.take(np.where(lemmas > 0, lemmas, len(table)), 0, mode="clip").astype(np.float32)


def _link_before(index: PositionalIndex, grammar: Grammar, positions: IntArray) -> IntArray:
    previous = index.lemmas_at(positions - 1)
    further = index.lemmas_at(positions - 2)
    opening = np.where(grammar.transparent.take(previous), further, previous)
    numbers: IntArray = grammar.link_numbers.take(opening)
    return numbers
