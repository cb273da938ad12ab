"""Each service's own knowledge of a word or phrase."""

from collections.abc import Callable
from dataclasses import asdict
from typing import Any

from flask import Response
from marshmallow import Schema, fields

from gateway.blueprint import Blueprint
from gateway.context import (
    cached,
    direction,
    json_response,
    language,
    pack,
    pair_response,
    services,
)
from gateway.schemas import (
    MAX_PHRASE,
    MAX_SENTENCE,
    AnswerSchema,
    Count,
    LanguageCode,
    PairSchema,
    Text,
    about,
    one_of,
    span,
)
from gateway.suggestions.schemas import ExampleSchema, UnknownSchema
from shared.contracts.bigrams import Collocate
from shared.contracts.concordance import SORTS, Concord
from shared.contracts.dictionary import SourcePhrase
from shared.contracts.semantics import TagText
from shared.contracts.similarity import FindNeighbours

blueprint = Blueprint(
    "lookup", __name__, description="Dictionaries, similar words, collocations, tags and sentences."
)


def _listed(item: Any, description: str = "") -> fields.List[Any]:
    return fields.List(
        item() if item is fields.String else fields.Nested(item),
        required=True,
        **about(description),
    )


def _answer(call: Callable[[Any], Any], request: Any) -> Response:
    return json_response(_look_up(call, request))


def _look_up(call: Callable[[Any], Any], request: Any) -> bytes:
    key = type(request).__name__, request
    return cached(key, lambda: {"pack": request.pack, "degraded": [], **asdict(call(request))})


class HeadwordSchema(PairSchema):
    """A word or phrase to look up."""

    text = Text(MAX_PHRASE, "A word or phrase, in any inflection.", "ответы")


class TranslationSchema(Schema):
    """One row of an article."""

    source = fields.String(required=True, **about("As the dictionary has it."))
    text = fields.String(required=True)
    pos = fields.String(required=True, **about("A Universal Dependencies tag, or empty."))
    dictionaries = _listed(fields.String, "Those that give it.")


class ArticleSchema(AnswerSchema):
    """What the dictionaries say."""

    lemmas = _listed(fields.String)
    translations = _listed(TranslationSchema)
    phrases = _listed(TranslationSchema, "Longer entries that hold it.")
    examples = _listed(TranslationSchema, "Phrases that the dictionaries illustrate it with.")
    unknown_words = fields.List(fields.Nested(UnknownSchema), required=True, data_key="unknown")


@blueprint.route("/v1/dictionary")
@blueprint.arguments(HeadwordSchema, location="query")
@blueprint.response(200, ArticleSchema)
def dictionary(asked: dict[str, Any]) -> Response:
    """Look a word or phrase up in all the dictionaries."""
    pair = direction(asked["source"], asked["target"])
    request = SourcePhrase(pack().id, pair.source, pair.target, text=asked["text"])
    article = _look_up(services().dictionary.look_up, request)
    return pair_response(article, asked["source"], asked["target"])


class WordSchema(Schema):
    """A word of one language."""

    language = LanguageCode("The language of the text.", "en")
    text = Text(MAX_PHRASE, "A word, in any inflection.", "answer")


def _in_pack(asked: dict[str, Any]) -> dict[str, Any]:
    return asked | {"pack": pack().id, "language": language(asked["language"])}


class NeighbourSchema(Schema):
    """A word that is used like the one given."""

    lemma = fields.String(required=True)
    cosine = fields.Float(required=True)
    consistent = fields.Boolean(
        required=True, **about("In the similarity class: near another of these words too.")
    )


class NeighboursSchema(AnswerSchema):
    """The nearest words, the nearest first."""

    lemma = fields.String(required=True)
    similar = _listed(NeighbourSchema)


@blueprint.route("/v1/similar")
@blueprint.arguments(WordSchema, location="query")
@blueprint.response(200, NeighboursSchema)
def similar(asked: dict[str, Any]) -> Response:
    """List the twenty words that are used most like a word."""
    return _answer(services().similarity.neighbours, FindNeighbours(**_in_pack(asked)))


class CollocateSchema(WordSchema):
    """A word or two to find collocations for."""

    text = Text(MAX_PHRASE, "One content word, or two.", "answer")
    min_frequency = Count(1, 1, 1_000_000, "Only those that the corpus has this often.")
    limit = Count(30, 1, 300, "How many of each kind.")
    sort = one_of(("frequency", "pmi"), "The order of the pairs.")


class CollocationSchema(Schema):
    """Words that occur together."""

    lemmas = _listed(fields.String, "In their usual order.")
    frequency = fields.Integer(required=True)
    pmi = fields.Float(allow_none=True, **about("A pair's pointwise mutual information, in nats."))


class CollocationsSchema(AnswerSchema):
    """Pairs and contiguous expressions."""

    pairs = _listed(CollocationSchema, "Content words within five words of each other.")
    expressions = _listed(CollocationSchema, "Runs of two to four words.")


@blueprint.route("/v1/bigrams")
@blueprint.arguments(CollocateSchema, location="query")
@blueprint.response(200, CollocationsSchema)
def bigrams(asked: dict[str, Any]) -> Response:
    """List the pairs and expressions that a word is in, or count two words together."""
    return _answer(services().bigrams.collocates, Collocate(**_in_pack(asked)))


class TagTextSchema(WordSchema):
    """A text to tag."""

    text = Text(MAX_SENTENCE, "A word, phrase or sentence.", "good")


class TagSchema(Schema):
    """A semantic tag, and what it means."""

    tag = fields.String(required=True)
    title = fields.String(required=True)


class TaggedWordsSchema(Schema):
    """A word or multi-word expression with its tags."""

    text = fields.String(required=True)
    span = span(required=True)
    tags = _listed(TagSchema, "The likeliest first.")
    opposites = _listed(fields.String)


class TaggingSchema(AnswerSchema):
    """The tags of a text."""

    scheme = fields.String(required=True, **about("`usas`, `wordnet` or `none`."))
    words = _listed(TaggedWordsSchema)
    expressions = _listed(TaggedWordsSchema, "Those that a multi-word template matches.")


@blueprint.route("/v1/tags")
@blueprint.arguments(TagTextSchema, location="query")
@blueprint.response(200, TaggingSchema)
def tags(asked: dict[str, Any]) -> Response:
    """Give the semantic tags and opposites of a text's words."""
    return _answer(services().semantics.tag, TagText(**_in_pack(asked)))


class ConcordSchema(WordSchema):
    """A phrase to find sentences for."""

    text = Text(MAX_PHRASE, "A word, a pair or a phrase, in any inflection.", "lasting peace")
    limit = Count(20, 1, 200, "Lines on a page.")
    offset = Count(0, 0, 1_000_000_000, "Lines to skip.")
    sort = one_of(SORTS, "The corpus's order, or alphabetical by the words on one side.")


class LinesSchema(AnswerSchema):
    """A page of sentences."""

    total = fields.Integer(required=True, **about("Occurrences in the whole corpus."))
    lines = _listed(ExampleSchema)


@blueprint.route("/v1/concordance")
@blueprint.arguments(ConcordSchema, location="query")
@blueprint.response(200, LinesSchema)
def concordance(asked: dict[str, Any]) -> Response:
    """Page through the sentences that hold a word or phrase."""
    return _answer(services().concordance.lines, Concord(**_in_pack(asked)))
