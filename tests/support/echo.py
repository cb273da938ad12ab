"""A service small enough to test a transport with."""

from dataclasses import dataclass
from typing import Protocol

from shared.errors import FileError
from shared.http.service import service_app
from shared.http.trace import current_trace
from shared.settings import Settings

TOKEN = "a-token-for-the-tests"


@dataclass(frozen=True)
class Words:
    text: str
    seconds: float = 0.0


class Echo(Protocol):
    def read(self, request: Words) -> Words: ...

    def write(self, request: Words) -> Words: ...


class EchoService:
    def read(self, request):
        if request.text == "refuse":
            raise FileError("a.tmx", "no units", 3)
        if request.text == "crash":
            raise KeyError("private text")
        return Words(current_trace().request_id, current_trace().time_left())

    def write(self, request):
        return request


def echo_app():
    return service_app(Echo, EchoService(), Settings(token=TOKEN, log_level="error"))
