"""Ask for suggestions from Python: of a pack in this process, or of a running gateway."""

from os import PathLike
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

import orjson
import requests
from marshmallow import Schema, ValidationError

from gateway.suggestions.answering import answer_request
from gateway.suggestions.schemas import QuestionSchema
from gateway.variants import with_warnings
from motjuste.wiring import local_services
from shared.contracts.base import Nothing
from shared.errors import BadRequest, MotJusteError

TIMEOUT_SECONDS = 65
# The owner of the glossaries on a server without keys.
LOCAL_OWNER = "local"


def load_fields(schema: Schema, body: dict[str, Any]) -> dict[str, Any]:
    """A request's fields as its route would take them."""
    try:
        loaded: dict[str, Any] = schema.load(body)
    except ValidationError as error:
        causes = (
            f"`{name}`: {' '.join(map(str, said)) if isinstance(said, list) else said}"
            for name, said in error.messages_dict.items()
        )
        raise BadRequest(" ".join(causes), code="invalid_request") from error
    return loaded


class Local:
    """The services in this process, on a pack directory."""

    def __init__(self, pack: str | PathLike[str]) -> None:
        self._services = local_services(Path(pack))
        self._schema = QuestionSchema()

    def suggest(self, text: str, source: str, target: str, **fields: Any) -> dict[str, Any]:
        """The answer of POST /v1/suggest; `fields` are its other fields."""
        body = {"text": text, "source": source, "target": target, **fields}
        asked = load_fields(self._schema, body)
        summary = self._services.dictionary.summarise(Nothing())
        written = answer_request(self._services, summary, asked, owner=LOCAL_OWNER)
        answer: dict[str, Any] = orjson.loads(
            with_warnings(written, summary, asked["source"], asked["target"])
        )
        return answer


class Remote:
    """A running gateway."""

    def __init__(self, url: str, key: str | None = None) -> None:
        self._url = url.rstrip("/")
        self._session = requests.Session()
        self._session.trust_env = urlsplit(url).hostname not in ("localhost", "127.0.0.1", "::1")
        if key:
            self._session.headers["Authorization"] = f"Bearer {key}"

    def suggest(self, text: str, source: str, target: str, **fields: Any) -> dict[str, Any]:
        """The answer of POST /v1/suggest; `fields` are its other fields."""
        body = {"text": text, "source": source, "target": target, **fields}
        return self._post("/v1/suggest", body)

    def check(
        self, segments: list[dict[str, str]], source: str, target: str, **fields: Any
    ) -> dict[str, Any]:
        """The answer of POST /v1/check; `fields` are its other fields."""
        body = {"segments": segments, "source": source, "target": target, **fields}
        return self._post("/v1/check", body)

    def _post(self, path: str, body: dict[str, Any]) -> dict[str, Any]:
        try:
            response = self._session.post(self._url + path, json=body, timeout=TIMEOUT_SECONDS)
            answer: dict[str, Any] = response.json()
        except requests.RequestException as error:
            raise MotJusteError(
                f"No Mot Juste gateway answers at {self._url} ({type(error).__name__}). "
                "Start one with `motjuste serve`, or give a pack with --pack.",
                code="no_gateway",
            ) from error
        if not response.ok:
            raise MotJusteError(
                answer.get("detail", response.reason),
                code=answer.get("code"),
                status=response.status_code,
            )
        return answer
