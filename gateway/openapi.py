"""The OpenAPI file: flask-smorest's, with this API's problem documents and keys."""

import json
from importlib.metadata import version
from pathlib import Path
from typing import Any

from flask import Response, has_request_context, request
from flask_smorest import Api

from gateway.schemas import ProblemSchema
from gateway.security.access import marks_of
from shared.http.app import ObservedApp
from shared.http.problems import PROBLEM_TYPE

# Real answers to each route's example request, recorded by `python -m tests.support.examples`.
EXAMPLES = Path(__file__).with_name("examples.json")

_DESCRIPTION = (
    "Finds what native writers say for the phrases that dictionaries get wrong. "
    "The example answers are real ones from a tiny pack, with each list cut to two items; "
    "your pack's will differ."
)
_SCHEMES = {
    "bearer": {
        "type": "http",
        "scheme": "bearer",
        "description": "An API key, on a server that needs one.",
    },
    "basic": {
        "type": "http",
        "scheme": "basic",
        "description": "Any user name, and an API key as the password.",
    },
}


class GatewayApi(Api):  # type: ignore[misc]
    """Keeps the description of every registered route."""

    ERROR_SCHEMA = ProblemSchema

    def __init__(self, app: ObservedApp, needs_keys: bool) -> None:
        self._gateway = app
        self._needs_keys = needs_keys
        title = {
            "title": "Mot Juste",
            "version": version("motjuste"),
            "info": {"description": _DESCRIPTION},
        }
        super().__init__(app, spec_kwargs={**title, "openapi_version": "3.0.3"})
        for name, scheme in _SCHEMES.items():
            self.spec.components.security_scheme(name, scheme)

    def handle_http_exception(self, error: Exception) -> Response:
        return self._gateway.problem(error)

    def document(self) -> dict[str, Any]:
        """The description, for the current request's caller."""
        document: dict[str, Any] = self.spec.to_dict()
        for response in document["components"].get("responses", {}).values():
            if "application/json" in response.get("content", ()):
                response["content"] = {PROBLEM_TYPE: response["content"]["application/json"]}
        # An empty requirement says that no key will do too.
        document["security"] = [{name: []} for name in _SCHEMES] + (
            [] if self._needs_keys else [{}]
        )
        for rule in self._gateway.url_map.iter_rules():
            path = self.flask_plugin.flaskpath2openapi(rule.rule)
            for method in rule.methods or ():
                operation = document["paths"].get(path, {}).get(method.lower())
                if operation and "public" in marks_of(
                    self._gateway.view_functions[rule.endpoint], method
                ):
                    operation["security"] = []
        if has_request_context() and request.script_root:
            document["servers"] = [{"url": request.script_root}]
        _add_examples(document)
        return document


def _add_examples(document: dict[str, Any]) -> None:
    for route, answer in json.loads(EXAMPLES.read_bytes()).items():
        method, path = route.split()
        for status, response in document["paths"][path][method.lower()]["responses"].items():
            if str(status).startswith("2") and "application/json" in response.get("content", ()):
                response["content"]["application/json"]["example"] = answer
