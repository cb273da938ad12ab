"""The two transports. Each makes an object with a contract's methods, and notes their times on the
trace."""

from collections.abc import Callable, Collection, Sequence
from functools import partial
from http import HTTPStatus
from time import monotonic
from types import SimpleNamespace
from typing import Any, TypeVar, cast

from shared.errors import Unavailable
from shared.http.codec import MEDIA_TYPE, Operation, operations
from shared.http.connection import NoAnswer
from shared.http.problems import restore_error
from shared.http.replicas import Replica, Replicas
from shared.http.trace import REQUEST_ID, TIME_LEFT, Trace, current_trace
from shared.http.turns import in_turn

# A call's tries in all: more outlives more faults, and multiplies the load in an outage.
ATTEMPTS = 3
UNTRACED_SECONDS = 60.0  # the deadline of a call that is no part of a request

T = TypeVar("T")


def local_client(contract: Callable[..., T], get_service: Callable[[], T]) -> T:
    def call(method: str, request: Any) -> Any:
        return in_turn(getattr(get_service(), method))(request)

    methods = [name for name in dir(contract) if not name.startswith("_")]
    return _client(contract, {name: partial(call, name) for name in methods})


def http_client(
    contract: Callable[..., T], addresses: Sequence[str], token: str, writes: Collection[str] = ()
) -> T:
    """A call of a method in `writes` is never sent again once it may have arrived."""
    remote = _Remote(contract.__name__.lower(), addresses, token)
    methods = operations(cast(type, contract)).items()
    return _client(
        contract,
        {name: partial(remote.call, name, each, name not in writes) for name, each in methods},
    )


def _client(contract: Callable[..., T], methods: dict[str, Callable[[Any], Any]]) -> T:
    service = contract.__name__.lower()
    return cast(
        T, SimpleNamespace(**{name: _timed(service, method) for name, method in methods.items()})
    )


def _timed(service: str, method: Callable[[Any], Any]) -> Callable[[Any], Any]:
    def call(request: Any) -> Any:
        trace = current_trace()
        if trace is None:
            return method(request)
        started = monotonic()
        if started >= trace.deadline:
            raise Unavailable(service, "the request ran out of time")
        try:
            return method(request)
        finally:
            trace.timings.append((service, monotonic() - started))

    return call


class _Remote:
    def __init__(self, service: str, addresses: Sequence[str], token: str) -> None:
        self._service = service
        self._configured = bool(addresses)
        self._replicas = Replicas(service, addresses)
        self._headers = {"Authorization": f"Bearer {token}", "Content-Type": MEDIA_TYPE}

    def call(self, method: str, operation: Operation, repeatable: bool, request: Any) -> Any:
        if not self._configured:
            raise Unavailable(self._service, f"MOTJUSTE_{self._service.upper()}_URL is not set")
        trace = current_trace() or Trace("-", monotonic() + UNTRACED_SECONDS)
        body = operation.request.encode(request)
        replicas = self._replicas.in_turn(trace.time_left())
        cause = "no replica answers"
        # A lone address is tried again: it may be a balancer, or the connection may have been a
        # dead worker's.
        for attempt, replica in enumerate((replicas * ATTEMPTS)[:ATTEMPTS]):
            has_spare = repeatable and attempt < min(len(replicas), ATTEMPTS) - 1
            timeout = trace.time_left() / 2 if has_spare else trace.time_left()
            if timeout <= 0:
                break
            try:
                return operation.answer.decode(
                    self._ask(replica, f"/{method}", body, trace.request_id, timeout)
                )
            except NoAnswer as failure:
                cause = failure.cause
                if failure.arrived and not repeatable:
                    break
        raise Unavailable(self._service, cause)

    def _ask(
        self, replica: Replica, path: str, body: bytes, request_id: str, timeout: float
    ) -> bytes:
        headers = {**self._headers, REQUEST_ID: request_id, TIME_LEFT: str(int(timeout * 1000))}
        try:
            status, content = replica.send("POST", path, headers, body, timeout)
        except NoAnswer as failure:
            replica.failed(failure.cause)
            raise
        if status == HTTPStatus.OK:
            if not replica.well.is_set():
                replica.well.set()
            return content
        raised = restore_error(content)
        if raised is None:
            raise NoAnswer(f"its address answered {status}", arrived=True)
        if raised.code in _NOT_THE_CALLERS_FAULT:
            raise NoAnswer(_NOT_THE_CALLERS_FAULT[raised.code], arrived=False)
        raise raised


_NOT_THE_CALLERS_FAULT = {
    "overloaded": "it is overloaded",
    "bad_token": "it has another MOTJUSTE_TOKEN than the gateway",
    "bad_message": "it runs another release than the gateway",
}
