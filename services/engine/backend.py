"""What the service needs of any kind of engine."""

import hashlib
from typing import Protocol

from shared.contracts.engine import EngineSummary, PhraseToTranslate, Proposal


class EngineFailure(Exception):
    """An engine gave no answer. The message is safe to log: it holds no text and no key."""


class Backend(Protocol):
    """One direction's engine. It is made before the server forks, and used after."""

    summary: EngineSummary
    batch_size: int  # phrases a call
    parallel_calls: int

    def warm(self) -> None:
        """Load what the first call would wait for."""

    def translate(self, phrases: list[PhraseToTranslate], deadline: float) -> list[list[Proposal]]:
        """Each phrase's raw output, the best first. `deadline` is on the monotonic clock."""


def fingerprint(*parts: object) -> str:
    return hashlib.blake2b(repr(parts).encode(), digest_size=8).hexdigest()
