"""A real nginx between the gateway and a service."""

import pytest

from shared.errors import FileError, Unavailable
from tests.support.echo import Words, within
from tests.support.nginx import Nginx
from tests.support.servers import wait_until

BY_NAME = """
server {{ listen ADDRESS default_server; return 503; }}
server {{
    listen ADDRESS;
    server_name echo.internal;
    location / {{ proxy_pass http://{upstream}; }}
}}
"""


@pytest.fixture
def proxy(pair, dns):
    with Nginx(BY_NAME.format(upstream=pair[0].address)) as nginx:
        dns["echo.internal"] = [nginx.port]
        yield nginx


def test_a_proxy_that_routes_by_name_is_sent_the_configured_name(proxy, connect):
    echo = connect("echo.internal:8000")
    assert echo.write(Words("ёж")).text == "ёж"
    with pytest.raises(FileError, match="no units"):
        echo.read(Words("refuse"))
    with pytest.raises(Unavailable, match="a proxy or another server answered 503"):
        connect(proxy.address).read(Words("a"))


def test_a_proxys_502_opens_the_breaker_until_the_service_is_back(proxy, pair, connect):
    echo = connect("echo.internal:8000", pair[1].address)
    pair[0].mode = "drop"
    for _ in range(10):
        within(30, echo.read)
    wait_until(lambda: proxy.requests_logged("GET /readyz") > 1, "the probes")
    assert proxy.requests_logged("POST /read") == 1
    assert pair[1].calls.total() == 10
    pair[0].mode = "answer"
    wait_until(lambda: within(30, echo.read) and pair[0].calls.total() > 1, "it to be used again")


def test_a_write_that_got_a_proxys_502_is_not_sent_again(proxy, pair, connect):
    pair[0].mode = "drop"
    with pytest.raises(Unavailable, match="502"):
        connect("echo.internal:8000", pair[1].address).write(Words("a"))
    assert [server.calls.total() for server in pair] == [1, 0]
