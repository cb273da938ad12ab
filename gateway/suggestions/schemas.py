"""The shapes of a suggestion request and its answer."""

from typing import Any

from marshmallow import Schema, ValidationError, fields, validate, validates_schema

from gateway.glossaries.enforcement import GlossaryMark, glossaries_field
from gateway.memories.schemas import memories_field
from gateway.schemas import (
    MAX_PHRASE,
    MAX_SENTENCE,
    AnswerSchema,
    Count,
    PairSchema,
    Text,
    about,
    batch,
    one_of,
    span,
    switch,
)
from shared.contracts.ranking import METHODS, TAG_PLACES

MOST_SUGGESTIONS = 300
MOST_EXAMPLES = 10
MOST_WORDINGS = 20
ORIGINS = ("dictionary", "memory", "engine", "composed", "related")
# Asked for beyond the limit when glossaries are named, to make up for those that a forbidden term
# removes.
SPARE_SUGGESTIONS = 20


def engine_field() -> fields.Boolean:
    return fields.Boolean(
        load_default=True, **about("False does without the translation engine, if there is one.")
    )


class QuestionSchema(PairSchema):
    """A phrase to find equivalents for."""

    text = Text(
        MAX_PHRASE,
        "A word, or a phrase of up to six content words, in any inflection.",
        "прочный мир",
    )
    context = Text(MAX_SENTENCE, "The sentence that it stands in.", load_default="")
    limit = Count(30, 1, MOST_SUGGESTIONS, "How many suggestions.")
    examples = Count(2, 0, MOST_EXAMPLES, "How many sentences for each.")
    method = one_of(
        METHODS,
        "`similarity` and `frequency` are the ASSIST rankings; `dictionary` is word for word.",
    )
    translation_class = one_of(
        ("reduced", "full"), "For the ASSIST rankings: `full` also widens the indirect words."
    )
    min_frequency = fields.Integer(
        load_default=None,
        validate=validate.Range(0, 1_000_000),
        **about(
            "Only pairs that the corpus has this often. "
            "By default 4 for the ASSIST rankings, else 0."
        ),
    )
    contiguous = switch("Only pairs that begin and end a frequent expression of two to four words.")
    semantic_filter = switch(
        "Only words that share a semantic tag with the query word that they translate."
    )
    tags = batch(
        Text(40, "A tag, or the start of one."),
        "Only words with one of these tags.",
        20,
        load_default=list,
    )
    tags_on = one_of(
        TAG_PLACES, "Which words need one of `tags`; `first` translates the query's first word."
    )
    contains = Text(MAX_PHRASE, "Only suggestions with this word.", load_default="")
    dictionary_word = switch("Only suggestions with a dictionary translation of a query word.")
    wordings = batch(
        Text(MAX_PHRASE, "A rendering of the phrase."),
        "Your own renderings, to be scored and sought in the corpus as the suggestions are.",
        MOST_WORDINGS,
        load_default=list,
    )
    engine = engine_field()
    glossaries = glossaries_field()
    memories = memories_field()

    @validates_schema
    def _check_wordings(self, asked: dict[str, Any], **_: Any) -> None:
        if asked["wordings"] and asked["method"] != "learned":
            raise ValidationError("Only the method `learned` can score wordings.", "wordings")


class ExampleSchema(Schema):
    """A real sentence with the phrase marked."""

    text = fields.String(required=True)
    spans = fields.List(
        span(), required=True, **about("Where the words stand in `text`, in code points.")
    )
    source = fields.String(required=True, **about("The corpus or live memory that it comes from."))
    original = fields.String(**about("Of a live memory's unit: what `text` translates."))
    original_spans = fields.List(span(), **about("Where the phrase stands in `original`."))


class SuggestionSchema(GlossaryMark):
    """One equivalent, with its evidence."""

    text = fields.String(required=True, **about("The phrase, inflected as the query is."))
    lemmas = fields.List(fields.String(), required=True, **about("Its content words."))
    score = fields.Float(
        required=True,
        **about("With `learned`, the chance that translators would accept this wording."),
    )
    frequency = fields.Integer(
        required=True,
        **about(
            "How often the corpus has this phrase, in any inflection. With a published method, "
            "how often it has the words near each other."
        ),
    )
    attested = fields.Boolean(
        required=True, **about("False if the corpus does not have this wording.")
    )
    kind = fields.String(
        required=True, validate=validate.OneOf(("direct", "indirect", "glossary", "memory"))
    )
    origins = fields.List(
        fields.String(validate=validate.OneOf(ORIGINS)),
        **about(
            "What gave the phrase as a whole. `composed` is put together from the translations of "
            "its parts, and `related` is a single word that no dictionary gives for the query."
        ),
    )
    memory = fields.String(**about("With the kind `memory`, the live memory that it comes from."))
    via = fields.List(
        fields.String(), required=True, **about("How each word was reached, for people to read.")
    )
    tags = fields.List(fields.String(), required=True, **about("Each word's main semantic tag."))
    examples = fields.List(fields.Nested(ExampleSchema), required=True)


class WordingSchema(Schema):
    """One of the caller's own wordings."""

    text = fields.String(required=True, **about("As it was sent."))
    score = fields.Float(required=True, **about("On the same scale as the suggestions' scores."))
    attested = fields.Boolean(required=True)
    frequency = fields.Integer(required=True)
    examples = fields.List(fields.Nested(ExampleSchema), required=True)


class UnknownSchema(Schema):
    """A word that the pack does not know."""

    word = fields.String(required=True)
    near = fields.List(
        fields.String(), required=True, **about("Known words that are spelled nearly like it.")
    )


class SuggestionsSchema(AnswerSchema):
    """The equivalents, the best first."""

    suggestions = fields.List(fields.Nested(SuggestionSchema), required=True)
    confident = fields.Boolean(
        required=True, **about("False if even the best suggestion is a poor guess.")
    )
    wordings = fields.List(fields.Nested(WordingSchema), **about("If the request had any."))
    unknown_words = fields.List(fields.Nested(UnknownSchema), required=True, data_key="unknown")
