"""A model on this machine's processor, run by CTranslate2 in 8-bit integers.

It sees the bare phrase: a sentence's translation does not say which words answer to the phrase.
"""

from functools import cache
from pathlib import Path

import ctranslate2
from sentencepiece import SentencePieceProcessor

from services.engine.backend import EngineFailure, fingerprint
from services.engine.layout import (
    END_TOKEN,
    PAD_TOKEN,
    SOURCE_PIECES,
    TARGET_PIECES,
    EngineError,
    ModelDescription,
    read_description,
)
from shared.contracts.engine import EngineSummary, PhraseToTranslate, Proposal
from shared.settings import EngineSetting

# Phrases decoded together. More is faster for a whole document, and makes a look-up that arrives
# meanwhile wait longer.
BATCH_SIZE = 8
# A translation is given up at so many pieces for each of the phrase's, plus a few. More lets a
# model that repeats itself run on; fewer loses long compounds.
PIECES_A_PIECE = 2
SPARE_PIECES = 8
# Longer input is no phrase, and would hold the model for seconds.
MOST_PIECES = 48
# "float32" takes twice the time and more memory, but its scores vary less between processors.
COMPUTE_TYPE = "int8"


class LocalModel:
    """Implements `Backend`."""

    batch_size = BATCH_SIZE
    parallel_calls = 1

    def __init__(self, setting: EngineSetting, folder: Path, beams: int, threads: int) -> None:
        description = read_description(folder)
        self._folder = folder
        self._beams = beams
        self._threads = threads
        try:
            self._source = SentencePieceProcessor(model_file=str(folder / SOURCE_PIECES))
            self._target = SentencePieceProcessor(model_file=str(folder / TARGET_PIECES))
        except (OSError, RuntimeError) as error:
            raise _damaged(folder, error) from error
        prompt = self._source.encode(_prompt(setting, description), out_type=str)
        self._prefix = [*_target_token(setting, description), *prompt]
        given = Path(setting.model).expanduser()
        self.summary = EngineSummary(
            source=setting.source,
            target=setting.target,
            # A folder's whole path is nothing for every caller to see.
            name=given.resolve().name if given.is_dir() else setting.model,
            fingerprint=fingerprint(description.checksum, self._prefix, beams),
            reads_terms=False,
        )

    def warm(self) -> None:
        _translator(self._folder, self._threads)

    def translate(self, phrases: list[PhraseToTranslate], deadline: float) -> list[list[Proposal]]:
        pieces = [self._source.encode(phrase.text, out_type=str) for phrase in phrases]
        usable = [own for own in pieces if 0 < len(own) <= MOST_PIECES]
        decoded = iter(self._decode(usable) if usable else [])
        return [next(decoded) if own in usable else [] for own in pieces]

    def _decode(self, phrases: list[list[str]]) -> list[list[Proposal]]:
        limits = [PIECES_A_PIECE * len(pieces) + SPARE_PIECES for pieces in phrases]
        try:
            results = _translator(self._folder, self._threads).translate_batch(
                [[*self._prefix, *pieces, END_TOKEN] for pieces in phrases],
                beam_size=self._beams,
                num_hypotheses=self._beams,
                length_penalty=0,  # so that a score is a log-probability
                max_decoding_length=max(limits),
                disable_unk=True,
                suppress_sequences=[[PAD_TOKEN]],
                return_scores=True,
                return_end_token=True,
            )
        except (RuntimeError, ValueError) as error:
            raise EngineFailure(f"the model failed with a {type(error).__name__}") from error
        return [
            [
                Proposal(self._text(pieces[:-1]), score)
                for pieces, score in zip(result.hypotheses, result.scores, strict=True)
                if pieces[-1:] == [END_TOKEN] and len(pieces) <= limit
            ]
            for result, limit in zip(results, limits, strict=True)
        ]

    def _text(self, pieces: list[str]) -> str:
        # Marian's one vocabulary also has the source's pieces, which the target's model leaves as
        # they are.
        text: str = self._target.decode(pieces)
        return text.replace("▁", " ")


@cache
def _translator(folder: Path, threads: int) -> ctranslate2.Translator:
    """One for all of a model's directions. It starts threads, so it is made after the fork."""
    try:
        return ctranslate2.Translator(str(folder), compute_type=COMPUTE_TYPE, intra_threads=threads)
    except (RuntimeError, ValueError) as error:
        raise _damaged(folder, error) from error


def _damaged(folder: Path, error: Exception) -> EngineError:
    return EngineError(
        f"The model in {folder} cannot be loaded ({error}). "
        "Delete that folder, and the original is converted again."
    )


def _prompt(setting: EngineSetting, description: ModelDescription) -> str:
    if description.prompts and setting.direction not in description.prompts:
        raise EngineError(
            f"The engine {setting.model} does not translate {setting.direction}. "
            f"It has: {', '.join(description.prompts)}."
        )
    return description.prompts.get(setting.direction, "")


def _target_token(setting: EngineSetting, description: ModelDescription) -> list[str]:
    if not description.target_tokens:
        return []
    if setting.target not in description.target_tokens:
        raise EngineError(
            f"The engine {setting.model} does not translate into {setting.target}. "
            f"It has: {', '.join(sorted(description.target_tokens))}."
        )
    return [description.target_tokens[setting.target]]
