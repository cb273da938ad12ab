"""The gateway in this process, for tests of routes."""

from gateway.app import create_app
from motjuste.wiring import LocalServices
from shared.settings import Settings


def gateway_client(pack, data, **settings):
    """Flask's test client on the real services. `data` is a folder for glossaries and keys."""
    chosen = Settings(
        **{"pack": pack, "data": data, "log_level": "error", "deadline": 60.0, **settings}
    )
    return create_app(LocalServices(chosen).for_gateway(), chosen).test_client()
