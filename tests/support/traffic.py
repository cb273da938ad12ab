"""Requests to send a gateway on the sample world: a tour of every service, and a steady load."""

import itertools
import threading
import time
from typing import NamedTuple

from tests.support.servers import session, wait_until

PAIR = {"source": "ru", "target": "en"}
PHRASE = PAIR | {"text": "исчерпывающий ответ"}
SENTENCE = "Министр обещал чёткий план."
GLOSSARY = PAIR | {"entries": [{"source": "исчерпывающий ответ", "target": "chapter and verse"}]}
WORD = {"language": "en", "text": "answer"}
UNIT = {"source": SENTENCE, "target": "A full answer was given.", "time": "2024-01-02T10:15:00Z"}


class Call(NamedTuple):
    method: str
    path: str
    fields: dict | None = None

    def send(self, client, url="", **options):
        """With a Session and the server's URL, or with Flask's test client."""
        if hasattr(client, "open"):
            place = "query_string" if self.method == "GET" else "json"
            return client.open(self.path, method=self.method, **{place: self.fields}, **options)
        place = "params" if self.method == "GET" else "json"
        return client.request(
            self.method, url + self.path, timeout=60, **{place: self.fields}, **options
        )


SUGGEST = Call("POST", "/v1/suggest", PHRASE)
COMPLETE = Call("POST", "/v1/complete", PAIR | {"text": SENTENCE, "prefix": "The min"})
MAKE_GLOSSARY = Call("PUT", "/v1/glossaries/house", GLOSSARY)
SUGGEST_WITH_GLOSSARY = Call("POST", "/v1/suggest", PHRASE | {"glossaries": ["house"]})

# In order, these call every method of every service.
TOUR = [
    Call("GET", "/v1/languages"),
    SUGGEST,
    Call("POST", "/v1/suggest", PHRASE | {"context": SENTENCE, "semantic_filter": True}),
    Call("POST", "/v1/suggest", PHRASE | {"method": "similarity", "translation_class": "full"}),
    Call("POST", "/v1/suggest", PAIR | {"text": "открыть файл"}),
    Call("POST", "/v1/suggest", PAIR | {"text": "атвет"}),
    Call("POST", "/v1/suggest", {"source": "de", "target": "en", "text": "umfassende Antwort"}),
    Call("POST", "/v1/segments", PAIR | {"segments": [SENTENCE, ""]}),
    COMPLETE,
    Call("GET", "/v1/dictionary", PAIR | {"text": "ответы"}),
    Call("GET", "/v1/similar", WORD),
    Call("GET", "/v1/bigrams", WORD),
    Call("GET", "/v1/tags", WORD),
    Call("GET", "/v1/concordance", WORD),
    Call("GET", "/v1/terms", PAIR),
    Call("GET", "/v1/memory", PHRASE),
    Call("PUT", "/v1/memories/job", PAIR),
    Call("POST", "/v1/memories/job/units", {"units": [UNIT]}),
    Call("POST", "/v1/segments", PAIR | {"segments": [SENTENCE], "memories": ["job"]}),
    Call("GET", "/v1/memory", PHRASE | {"memories": ["job"]}),
    Call("POST", "/v1/suggest", PHRASE | {"memories": ["job"]}),
    Call("GET", "/v1/memories"),
    Call("GET", "/v1/memories/job"),
    Call("GET", "/v1/memories/job/units"),
    Call("DELETE", "/v1/memories/job"),
    MAKE_GLOSSARY,
    SUGGEST_WITH_GLOSSARY,
    Call("POST", "/v1/complete", PHRASE | {"prefix": "ch", "glossaries": ["house"]}),
    Call(
        "POST",
        "/v1/glossaries/house/entries",
        {"entries": [{"source": "план", "target": "scheme"}]},
    ),
    Call(
        "POST",
        "/v1/check",
        PAIR | {"segments": [{"source": SENTENCE, "target": "A plan."}], "glossaries": ["house"]},
    ),
    Call("GET", "/v1/glossaries"),
    Call("GET", "/v1/glossaries/house"),
    Call("GET", "/v1/glossaries/house/entries"),
    Call("DELETE", "/v1/glossaries/house"),
    Call("GET", "/v1/glossaries/house"),
]


class Outcome(NamedTuple):
    call: int  # its place in the load's list
    status: int
    body: dict
    started: float
    seconds: float


class Load:
    """Clients that send the calls in turn for as long as the `with` block lasts, within a bound."""

    CLIENTS = 3
    PAUSE = 0.02
    MOST_REQUESTS = 30_000
    MOST_SECONDS = 600

    def __init__(self, url, calls):
        self.outcomes = []
        self._url = url
        self._calls = calls
        self._stopping = threading.Event()
        self._threads = [
            threading.Thread(target=self._send, args=(n,)) for n in range(self.CLIENTS)
        ]

    def _send(self, first):
        end = time.monotonic() + self.MOST_SECONDS
        with session() as client:
            for number in itertools.islice(
                itertools.cycle(range(len(self._calls))), first, self.MOST_REQUESTS
            ):
                started = time.monotonic()
                if self._stopping.is_set() or started > end:
                    return
                try:
                    response = self._calls[number].send(client, self._url)
                    status = response.status_code
                    body = response.json()
                except OSError as error:
                    status = 0
                    body = {"error": repr(error)}
                self.outcomes.append(
                    Outcome(number, status, body, started, time.monotonic() - started)
                )
                time.sleep(self.PAUSE)

    def wait_for(self, wanted, what, count=1):
        """Until so many requests that start from now on have an outcome that is `wanted`."""
        now = time.monotonic()

        def enough():
            later = [outcome for outcome in list(self.outcomes) if outcome.started > now]
            return sum(map(wanted, later)) >= count

        try:
            wait_until(enough, what)
        except AssertionError as error:
            error.add_note("The last outcomes:")
            for outcome in self.outcomes[-6:]:
                said = outcome.body.get("detail") or outcome.body.get("degraded")
                error.add_note(f"call {outcome.call}: {outcome.status} {said}")
            raise

    def __enter__(self):
        for thread in self._threads:
            thread.start()
        return self

    def __exit__(self, *_):
        self._stopping.set()
        for thread in self._threads:
            thread.join()
