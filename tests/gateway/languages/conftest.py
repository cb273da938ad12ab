from functools import cache
from pathlib import Path
from urllib.parse import quote

import pytest

from motjuste.build.pipeline import build
from tests.support.gateway import gateway_client

CASES = Path(__file__).with_name("cases")


class Served:
    """A recipe, built and served in this process."""

    def __init__(self, recipe, folder):
        self.pack = build(recipe, folder / "pack", workers=1, quiet=True)
        self.folder = folder
        self.client = gateway_client(folder / "pack", folder / "data")

    def restart(self):
        self.client = gateway_client(self.folder / "pack", self.folder / "later")

    def get(self, route, **query):
        return self.client.get(f"/v1/{route}", query_string=query).json

    def post(self, route, source, target, **fields):
        body = {"source": source, "target": target, **fields}
        return self.client.post(f"/v1/{route}", json=body).json

    def tmserver(self, source, target, text):
        results = self.client.get(f"/tmserver/{source}/{target}/unit/{quote(text)}").json
        return [(result["target"], result["quality"]) for result in results]

    def put_glossary(self, name, source, target, *entries):
        body = {"source": source, "target": target, "entries": entries}
        assert self.client.put(f"/v1/glossaries/{name}", json=body).status_code in (200, 201)

    def terms_found(self, source, target, glossary, segment):
        answer = self.post("segments", source, target, segments=[segment], glossaries=[glossary])
        expressions = answer["segments"][0]["expressions"]
        return [
            segment[expression["start"] : expression["end"]]
            for expression in expressions
            if any(suggestion.get("glossary") for suggestion in expression["suggestions"])
        ]


@pytest.fixture(scope="session")
def serve(tmp_path_factory):
    """Takes a recipe's path, from the folder of cases. Each is built once."""
    return cache(lambda recipe: Served(CASES / recipe, tmp_path_factory.mktemp("case")))
