"""A converted model's folder: CTranslate2's files, two SentencePiece models, and a description."""

from dataclasses import dataclass
from pathlib import Path

import msgspec

from shared.errors import MotJusteError

FORMAT_VERSION = 1
DESCRIPTION = "engine.json"
SOURCE_PIECES = "source.spm"
TARGET_PIECES = "target.spm"
END_TOKEN = "</s>"
PAD_TOKEN = "<pad>"
UNKNOWN_TOKEN = "<unk>"


class EngineError(MotJusteError):
    """An engine that cannot be set up."""

    code = "bad_engine"


@dataclass(frozen=True)
class ModelDescription:
    """What serving needs to know of a model. A model that names no language serves any pair."""

    format: int
    checksum: str  # of the converted weights and the SentencePiece models
    # By direction, as "en-de": the text that tells the model to translate it, if any does.
    prompts: dict[str, str]
    # By target language: the token that selects it, in a model that has several.
    target_tokens: dict[str, str]


def write_description(folder: Path, description: ModelDescription) -> None:
    (folder / DESCRIPTION).write_bytes(msgspec.json.encode(description))


def read_description(folder: Path) -> ModelDescription:
    path = folder / DESCRIPTION
    try:
        description = msgspec.json.decode(path.read_bytes(), type=ModelDescription)
    except (OSError, msgspec.DecodeError) as error:
        raise EngineError(
            f"{path} cannot be read ({error}). Delete its folder, and the model is converted again."
        ) from error
    if description.format != FORMAT_VERSION:
        raise EngineError(
            f"{folder} has format {description.format}, and this release reads {FORMAT_VERSION}. "
            "Name the original model, and it is converted again."
        )
    return description
