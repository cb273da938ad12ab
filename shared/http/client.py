"""The two transports. Each makes an object with a contract's methods, and times their calls."""

from collections.abc import Callable, Collection, Sequence
from functools import partial
from http import HTTPStatus
from time import monotonic
from types import SimpleNamespace
from typing import Any, TypeVar, cast

from shared.errors import BadRequest, Unavailable
from shared.http.balancer import Balancer
from shared.http.codec import MEDIA_TYPE, method_names, operations, service_name
from shared.http.compute_lock import COMPUTE_LOCK
from shared.http.problems import restore_error
from shared.http.replica import NoAnswer, Replica
from shared.http.trace import REQUEST_ID, TIME_LEFT, Timing, Trace, current_trace

# A call's tries in all: more outlives more faults, and multiplies the load in an outage.
ATTEMPTS = 3
UNTRACED_SECONDS = 60.0  # the deadline of a call that is no part of a request

_OTHER_RELEASE = "it runs another release than the gateway"
# A service's refusals that are no fault of the gateway's caller, and what each means.
_OUTAGES = {
    "overloaded": "it is overloaded",
    "bad_token": "it has another MOTJUSTE_TOKEN than the gateway",
    "bad_message": _OTHER_RELEASE,
}

T = TypeVar("T")
Transport = Callable[[str, Any], Any]  # from a method's name and its request, to its answer


def local_client(contract: Callable[..., T], get_service: Callable[[], T]) -> T:
    def call(method: str, request: Any) -> Any:
        service = get_service()
        with COMPUTE_LOCK.hold():
            return getattr(service, method)(request)

    return _client(contract, call)


def http_client(
    contract: Callable[..., T], addresses: Sequence[str], token: str, writes: Collection[str] = ()
) -> T:
    """A call of a method in `writes` is never sent again once it may have arrived."""
    return _client(contract, _HttpTransport(contract, addresses, token, writes))


def _client(contract: Callable[..., T], transport: Transport) -> T:
    service = service_name(contract)
    methods = {name: partial(_timed, service, transport, name) for name in method_names(contract)}
    return cast(T, SimpleNamespace(**methods))


def _timed(service: str, transport: Transport, method: str, request: Any) -> Any:
    trace = current_trace()
    if trace is None:
        return transport(method, request)
    started = monotonic()
    if started >= trace.deadline:
        raise Unavailable(service, "the request ran out of time")
    try:
        return transport(method, request)
    finally:
        trace.timings.append(Timing(service, monotonic() - started))


class _HttpTransport:
    def __init__(
        self,
        contract: Callable[..., Any],
        addresses: Sequence[str],
        token: str,
        writes: Collection[str],
    ) -> None:
        self._service = service_name(contract)
        self._operations = operations(contract)
        self._balancer = Balancer(self._service, addresses) if addresses else None
        self._token = token
        self._writes = writes

    def __call__(self, method: str, request: Any) -> Any:
        if self._balancer is None:
            raise Unavailable(self._service, f"MOTJUSTE_{self._service.upper()}_URL is not set")
        trace = current_trace() or Trace("-", monotonic() + UNTRACED_SECONDS)
        body = self._operations[method].request.encode(request)
        repeatable = method not in self._writes
        cause = "no replica answers"
        tried: list[Replica] = []
        replicas = self._balancer.for_first_try(trace.time_left())
        while replicas and (time_left := trace.time_left()) > 0:
            tried.append(replicas[0])
            has_spare = repeatable and len(replicas) > 1 and len(tried) < ATTEMPTS
            timeout = time_left / 2 if has_spare else time_left
            try:
                return self._ask(replicas[0], method, body, trace.request_id, timeout)
            except NoAnswer as failure:
                cause = failure.cause
                if len(tried) == ATTEMPTS or (failure.arrived and not repeatable):
                    break
            replicas = self._balancer.for_retry(tried, trace.time_left())
        raise Unavailable(self._service, cause)

    def _ask(
        self, replica: Replica, method: str, body: bytes, request_id: str, timeout: float
    ) -> Any:
        headers = {
            "Authorization": f"Bearer {self._token}",
            "Content-Type": MEDIA_TYPE,
            REQUEST_ID: request_id,
            TIME_LEFT: str(int(timeout * 1000)),
        }
        response = replica.call(f"/{method}", headers, body, timeout)
        if response.status_code == HTTPStatus.OK:
            try:
                return self._operations[method].answer.decode(response.content)
            except BadRequest as error:
                raise NoAnswer(_OTHER_RELEASE, arrived=True) from error
        raised = restore_error(response.content)
        if raised is None:
            raise NoAnswer(f"it answered {response.status_code}", arrived=True)
        if raised.code in _OUTAGES:
            raise NoAnswer(_OUTAGES[raised.code], arrived=False)
        raise raised
