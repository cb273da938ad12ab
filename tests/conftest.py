import pytest

from tests.support.samples import build_world


@pytest.fixture(scope="session")
def small_pack(tmp_path_factory):
    """A pack directory with ru-en and en-ru (corpora, a dictionary, tags and a memory) and de-en.
    Do not change it."""
    return build_world(tmp_path_factory.mktemp("small"))


@pytest.fixture(scope="session")
def plain_pack(tmp_path_factory):
    """The same without the memory."""
    return build_world(tmp_path_factory.mktemp("plain"), memory=False)


def pytest_make_parametrize_id(val, argname):
    """An archive's bytes hold the time at which it was made, and every worker must see one id."""
    return argname if isinstance(val, bytes) else None
