import pytest

from tests.support.completion import built


@pytest.fixture(scope="session")
def french(tmp_path_factory):
    return built(tmp_path_factory.mktemp("completion"))
