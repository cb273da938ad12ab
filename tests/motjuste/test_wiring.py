"""The contract suite: every call that the routes make, replayed on both transports."""

import dataclasses
import shutil
from types import SimpleNamespace

import numpy as np
import pytest

from gateway.app import create_app
from gateway.services import Services
from motjuste.registry import REGISTRY, enabled_services
from motjuste.wiring import LocalServices, http_services
from shared.errors import MotJusteError, PackError
from shared.http.codec import operations, service_name
from shared.settings import PACK_SERVICES, SERVICES, Settings
from tests.support.servers import up
from tests.support.traffic import TOUR

TOKEN = "a-token-for-the-tests"
ENABLED = enabled_services(Settings())
UNREPEATABLE = {"version", "modified"}  # a glossary's, which differ from one write to the next
# They move files or run in the background. tests/gateway/memories calls them by both transports.
NOT_TOURED = {"upload", "discard_upload", "start_import", "follow_import", "scan", "related"}


def plain(value):
    """A value that compares with ==, arrays' types and shapes included."""
    if isinstance(value, MotJusteError):
        return type(value), value.code, value.status, value.detail
    if isinstance(value, np.ndarray):
        return value.dtype, value.shape, value.tobytes()
    if dataclasses.is_dataclass(value):
        names = [
            field.name for field in dataclasses.fields(value) if field.name not in UNREPEATABLE
        ]
        return {name: plain(getattr(value, name)) for name in names}
    if isinstance(value, dict):
        return {key: plain(each) for key, each in value.items()}
    return [plain(each) for each in value] if isinstance(value, list | tuple) else value


def outcome(service, method, request):
    try:
        return plain(getattr(service, method)(request))
    except MotJusteError as error:
        return plain(error)


@pytest.fixture(scope="module")
def recorded(small_pack, tmp_path_factory):
    """By service: each call's method, request and outcome."""
    settings = Settings(
        pack=small_pack, data=tmp_path_factory.mktemp("data"), log_level="error", deadline=60
    )
    local, calls = LocalServices(settings), {name: [] for name in ENABLED}

    def recording(name, method):
        def call(request):
            before = plain(request)
            try:
                answer = getattr(local.get(name), method)(request)
            except MotJusteError as error:
                calls[name].append((method, request, plain(error)))
                raise
            assert plain(request) == before, (
                f"{name}.{method} changed its request, which HTTP would not pass back"
            )
            calls[name].append((method, request, plain(answer)))
            return answer

        return call

    def connect(contract):
        name = service_name(contract)
        return SimpleNamespace(
            **{method: recording(name, method) for method in operations(contract)}
        )

    client = create_app(Services(connect, ENABLED), settings).test_client()
    statuses = [call.send(client).status_code for call in TOUR]
    assert max(statuses[:-1]) < 300 and statuses[-1] == 404
    return calls


@pytest.fixture(scope="module", params=["in-process", "http"])
def services(request, small_pack, tmp_path_factory):
    if request.param == "in-process":
        yield LocalServices(
            Settings(pack=small_pack, data=tmp_path_factory.mktemp("data"))
        ).for_gateway()
        return
    with up(small_pack, env={"MOTJUSTE_TOKEN": TOKEN}) as server:
        yield http_services(
            Settings(token=TOKEN, replicas={name: tuple(server.children(name)) for name in ENABLED})
        )


def test_the_settings_the_registry_and_the_gateway_list_the_same_services():
    connected = []
    Services(lambda contract: connected.append(service_name(contract)), ())
    assert sorted(connected) == sorted(REGISTRY) == sorted(SERVICES)


@pytest.mark.parametrize("name", ENABLED)
def test_the_tour_calls_every_method(recorded, name):
    called = {method for method, _, _ in recorded[name]}
    assert called == set(operations(REGISTRY[name].contract)) - NOT_TOURED


@pytest.mark.parametrize("name", ENABLED)
def test_each_transport_gives_the_recorded_answers_and_errors(services, recorded, name):
    for method, request, expected in recorded[name]:
        assert outcome(getattr(services, name), method, request) == expected, method


@pytest.mark.parametrize("name", PACK_SERVICES)
def test_a_pack_that_is_not_there_is_refused_by_name(services, recorded, name):
    calls = [call for call in recorded[name] if hasattr(call[1], "pack")]
    assert calls
    for method, request, _ in calls:
        with pytest.raises(PackError, match="0123456789abcdef"):
            getattr(getattr(services, name), method)(
                dataclasses.replace(request, pack="0123456789abcdef")
            )


@pytest.mark.parametrize("name", PACK_SERVICES)
def test_a_service_needs_no_other_services_folder(small_pack, tmp_path, recorded, name):
    others = set(PACK_SERVICES) - {name}
    shutil.copytree(small_pack, tmp_path / "pack", ignore=lambda folder, names: others & set(names))
    local = LocalServices(Settings(pack=tmp_path / "pack"), [name])
    local.warm()
    for method, request, expected in recorded[name]:
        assert outcome(local.get(name), method, request) == expected, method
