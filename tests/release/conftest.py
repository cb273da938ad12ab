import json
import tarfile

import pytest

from tests.release import calls
from tests.release.running import ARCHIVE
from tests.support.servers import serve


def unpack(folder):
    with tarfile.open(ARCHIVE) as archive:
        archive.extractall(folder, filter="data")
    return folder


@pytest.fixture(scope="session")
def stored(tmp_path_factory):
    """What the release wrote. Tests that change any of it take `own_copy`."""
    return unpack(tmp_path_factory.mktemp("release"))


@pytest.fixture
def own_copy(tmp_path):
    return unpack(tmp_path / "release")


@pytest.fixture(scope="session")
def recorded(stored):
    return json.loads((stored / "recorded.json").read_bytes())


@pytest.fixture(scope="session")
def released_server(stored):
    """Today's code on the release's pack, glossaries and keys."""
    with serve(stored / "pack", data=stored / "data", env=calls.SETTINGS) as server:
        yield server


@pytest.fixture(scope="session")
def ask(released_server, recorded):
    return lambda call: call.send(released_server, recorded["secrets"])
