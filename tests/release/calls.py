"""Requests that a program written for the release makes. The archive has the release's answers."""

from dataclasses import dataclass, field

RU_EN = {"source": "ru", "target": "en"}
EN_RU = {"source": "en", "target": "ru"}
DE_EN = {"source": "de", "target": "en"}
SENTENCE = "Мэр обещал прочный мир в понедельник."
PEACE = RU_EN | {"text": "прочный мир"}
ENTRY = {"source": "причал", "target": "quay"}
TABLE = "ru\ten\nмаяк\tlighthouse\nбуй\t\n".encode()


@dataclass(frozen=True)
class Call:
    """`key` names one of the stored keys. `options` are those of `requests`."""

    method: str
    path: str
    options: dict = field(default_factory=dict)
    key: str | None = "anna"

    def send(self, server, secrets):
        headers = dict(self.options.get("headers", {}))
        if self.key:
            headers["Authorization"] = f"Bearer {secrets[self.key]}"
        response = server.request(self.method, self.path, **self.options | {"headers": headers})
        if not response.ok:
            server.client.close()  # a server that left the body unread may be about to hang up
        media_type = response.headers.get("Content-Type", "").partition(";")[0]
        body = response.json() if media_type.endswith("json") else None
        return {"status": response.status_code, "media_type": media_type, "body": body}


def get(path, key="anna", **query):
    return Call("GET", path, {"params": query}, key)


def post(path, key="anna", **body):
    return Call("POST", path, {"json": body}, key)


# These show what a pack holds, so their values must stay.
LOOKUPS = {
    "languages": get("/v1/languages"),
    "dictionary": get("/v1/dictionary", **RU_EN, text="мира"),
    "dictionary, reversed": get("/v1/dictionary", **EN_RU, text="strong"),
    "dictionary, German": get("/v1/dictionary", **DE_EN, text="Hafen"),
    "similar": get("/v1/similar", language="en", text="harvest"),
    "similar, from given vectors": get("/v1/similar", language="de", text="Hafen"),
    "bigrams": get("/v1/bigrams", language="en", text="peace", limit=5),
    "tags": get("/v1/tags", language="en", text="Farmers take part in a good harvest"),
    "tags, Russian": get("/v1/tags", language="ru", text="плохой урожай"),
    "concordance": get("/v1/concordance", language="en", text="lasting peace", sort="left"),
    "concordance, Russian": get("/v1/concordance", language="ru", text="урожай", offset=2),
    "terms": get("/v1/terms", **RU_EN),
    "memory": get("/v1/memory", **PEACE),
    "memory, reversed": get("/v1/memory", **EN_RU, text="heavy rain"),
}

GLOSSARIES = {
    "anna's glossaries": get("/v1/glossaries"),
    "anna's house": get("/v1/glossaries/house"),
    "anna's house entries": get("/v1/glossaries/house/entries"),
    "anna's forbidden entries": get("/v1/glossaries/house/entries", forbidden="true"),
    "anna's search": get("/v1/glossaries/house/entries", text="урожай"),
    "anna's empty entries": get("/v1/glossaries/empty/entries"),
    "anna's by her reading key": get("/v1/glossaries", key="reader"),
    "boris's glossaries": get("/v1/glossaries", key="boris"),
    "boris's house entries": get("/v1/glossaries/house/entries", key="boris"),
}

_QUESTIONS = {
    "прочный мир": PEACE,
    "плохого урожая": RU_EN | {"text": "плохого урожая"},
    "подробный ответ": RU_EN | {"text": "подробный ответ", "translation_class": "full"},
    "чёткий план": RU_EN | {"text": "чёткий план", "min_frequency": 1, "contiguous": True},
    "strong wind": EN_RU | {"text": "strong wind"},
}
# The published methods keep their words and order.
RANKINGS = {
    f"{method}: {name}": post("/v1/suggest", **question, method=method)
    for method in ("similarity", "frequency", "dictionary")
    for name, question in _QUESTIONS.items()
}

_FILTERS = {"semantic_filter": True, "tags": ["T2"], "tags_on": "first", "dictionary_word": True}
_SCRATCH = "/v1/glossaries/scratch"
# These may get better answers, with the same fields. They are sent in this order.
SHAPES = {
    "suggest": post("/v1/suggest", **PEACE, context=SENTENCE, limit=5, examples=1),
    "suggest by GET": get("/v1/suggest", **PEACE),
    "suggest, filtered": post("/v1/suggest", **PEACE, **_FILTERS, contains="peace"),
    "suggest, misspelt": post("/v1/suggest", **RU_EN, text="прочный урожау"),
    "suggest, glossary": post("/v1/suggest", **PEACE, glossaries=["house"]),
    "segments": post("/v1/segments", **RU_EN, segments=[SENTENCE], glossaries=["house"]),
    "complete": post("/v1/complete", **RU_EN, text=SENTENCE, prefix="The mayor pro"),
    "complete, transtype": post(
        "/v1/complete", **RU_EN, text=SENTENCE, prefix="The mayor pro", method="transtype"
    ),
    "tmserver languages": get("/tmserver/languages/"),
    "tmserver unit": get(f"/tmserver/ru/en/unit/{SENTENCE}"),
    "tmserver query": get("/tmserver/ru/en/unit/", source=SENTENCE),
    "tmserver, no slash": get("/tmserver/ru/en/unit", source=SENTENCE),
    "tmserver, no unit": get("/tmserver/ru/en/"),
    "tmserver languages, two slashes": get("/tmserver//languages/"),
    "tmserver unit, two slashes": get(f"/tmserver//ru/en/unit/{SENTENCE}"),
    "read": Call("POST", "/v1/documents/read", {"params": RU_EN, "files": {"file": TABLE}}),
    "write": post("/v1/documents/write", **RU_EN, segments=[ENTRY]),
    "create": post("/v1/glossaries", key="clara", **RU_EN, name="scratch"),
    "replace": Call("PUT", _SCRATCH, {"json": RU_EN | {"entries": [ENTRY]}}, "clara"),
    "add": post(f"{_SCRATCH}/entries", key="clara", entries=[ENTRY | {"note": "Stone."}]),
    "edit": Call("PATCH", f"{_SCRATCH}/entries", {"json": {"remove": [ENTRY]}}, "clara"),
    "import": Call("POST", f"{_SCRATCH}/import", {"data": TABLE}, "clara"),
    "remove": Call("DELETE", f"{_SCRATCH}/entries", {"params": ENTRY}, "clara"),
    "delete": Call("DELETE", _SCRATCH, key="clara"),
    **{
        f"export {kind}": get("/v1/glossaries/house/export", format=kind)
        for kind in ("tbx", "csv", "tsv", "xlsx")
    },
    **{path: get(path) for path in ("/finder.xml", "/metrics")},
    **{
        path: get(path, key=None)
        for path in ("/healthz", "/readyz", "/", "/translate", "/terms", "/docs")
    },
}

_JSON = {"Content-Type": "application/json"}
_HOUSE = "/v1/glossaries/house"
# By the code that each is refused with.
ERRORS = {
    "missing_key": get("/v1/languages", key=None),
    "wrong_key": get("/v1/languages", key="revoked"),
    "read_only_key": post(f"{_HOUSE}/entries", key="reader", entries=[ENTRY]),
    "foreign_host": Call("GET", "/v1/languages", {"headers": {"Host": "other.example"}}),
    "cross_site": Call(
        "POST", "/v1/suggest", {"json": PEACE, "headers": {"Origin": "https://other.example"}}
    ),
    "not_found": get("/v1/no-such-route"),
    "method_not_allowed": Call("DELETE", "/v1/languages"),
    "unsupported_media_type": Call("POST", "/v1/suggest", {"data": "text"}),
    "bad_json": Call("POST", "/v1/suggest", {"data": "{", "headers": _JSON}),
    "too_large": post("/v1/suggest", **RU_EN, text="a" * (1 << 20)),
    "address_too_long": get("/v1/suggest", text="a" * 70_000),
    "headers_too_large": Call(
        "GET", "/v1/languages", {"headers": {f"X-{number}": "1" for number in range(200)}}
    ),
    "invalid_request": post("/v1/suggest", **PEACE, limit=0),
    "unknown_pair": post("/v1/suggest", source="fr", target="ru", text="paix"),
    "unknown_language": get("/v1/similar", language="fr", text="paix"),
    "unknown_tag": post("/v1/suggest", **PEACE, tags=["Y99"]),
    "empty_query": post("/v1/suggest", **RU_EN, text="?!"),
    "too_many_words": get("/v1/similar", language="en", text="heavy rain falls"),
    "no_memory": post("/v1/complete", **DE_EN, text="Der Hafen.", method="transtype"),
    "missing_file": Call("POST", "/v1/documents/read", {"params": RU_EN, "files": {"a": TABLE}}),
    "bad_file": Call("POST", f"{_HOUSE}/import", {"data": b"<martif><text>"}),
    "bad_option": Call("POST", f"{_HOUSE}/import", {"params": {"encoding": "?"}, "data": TABLE}),
    "unknown_glossary": get("/v1/glossaries/empty", key="boris"),
    "glossary_exists": post("/v1/glossaries", **RU_EN, name="house"),
    "glossary_changed": Call("DELETE", _HOUSE, {"headers": {"If-Match": '"stale"'}}),
    "glossary_pair_mismatch": post("/v1/suggest", **EN_RU, text="peace", glossaries=["house"]),
    "bad_glossary_name": Call("PUT", "/v1/glossaries/no name", {"json": RU_EN}),
    "same_language": post("/v1/glossaries", source="ru", target="ru", name="same"),
    "bad_entry": post(f"{_HOUSE}/entries", entries=[{"target": "quay"}]),
}

# The server that the errors above need.
SETTINGS = {"MOTJUSTE_AUTH": "keys", "MOTJUSTE_ALLOWED_HOSTS": "words.example"}
