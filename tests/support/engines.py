"""A chat endpoint on loopback, and the real small model."""

import json
import threading
from contextlib import suppress
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from typing import NamedTuple

from motjuste.catalogue.cache import cache_folder
from services.engine.layout import EngineError
from services.engine.models import converted_model
from tests.support.servers import PATIENCE, lacking

SMALL_MODEL = "google-t5/t5-small"


def small_model():
    """Its converted folder. The user's cache keeps it from one run of the tests to the next."""
    try:
        return converted_model(SMALL_MODEL, lambda: cache_folder("engines"))
    except EngineError as error:
        if "Hugging Face" not in error.detail:
            raise
        return lacking(error.detail)


def completion(content, finish_reason="stop"):
    message = {"role": "assistant", "content": content}
    choice = {"index": 0, "message": message, "finish_reason": finish_reason}
    return json.dumps({"object": "chat.completion", "choices": [choice]}).encode()


class ChatCall(NamedTuple):
    path: str
    headers: dict
    body: dict

    @property
    def question(self):
        return json.loads(self.body["messages"][-1]["content"])


class ChatEndpoint:
    """`with ChatEndpoint("full reply") as chat`, then MOTJUSTE_CHAT_URL is `chat.url`.

    Set `content`, or `body`, `status` and `headers`, for what it answers. It hangs over the phrases
    for which `hangs(phrase)` is true, and with `trickles` sends a byte now and then, endlessly.
    """

    def __init__(self, content=""):
        self.content = content
        self.body = None
        self.status = 200
        self.headers = {}
        self.hangs = lambda phrase: False
        self.trickles = False
        self.calls = []
        self.released = threading.Event()
        self._server = ThreadingHTTPServer(("127.0.0.1", 0), _Handler)
        self._server.endpoint = self
        self.url = f"http://127.0.0.1:{self._server.server_port}/v1"

    def __enter__(self):
        threading.Thread(target=self._server.serve_forever, args=(0.01,), daemon=True).start()
        return self

    def __exit__(self, *_):
        self.released.set()
        self._server.shutdown()
        self._server.server_close()


class _Handler(BaseHTTPRequestHandler):
    def do_POST(self):
        endpoint = self.server.endpoint
        sent = json.loads(self.rfile.read(int(self.headers["Content-Length"])))
        call = ChatCall(self.path, dict(self.headers), sent)
        endpoint.calls.append(call)
        if endpoint.hangs(call.question["phrase"]):
            endpoint.released.wait(PATIENCE)
        body = completion(endpoint.content) if endpoint.body is None else endpoint.body
        trickles = endpoint.trickles
        with suppress(OSError):
            self.send_response(endpoint.status)
            for name, value in {"Content-Type": "application/json", **endpoint.headers}.items():
                self.send_header(name, value)
            self.end_headers()
            while trickles and not endpoint.released.wait(0.02):
                self.wfile.write(b" ")
            self.wfile.write(body)

    def log_message(self, *_):
        pass
