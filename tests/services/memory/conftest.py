import pytest

from services.memory.kind import MEMORIES
from services.memory.service import MemoryService
from shared.storage.database import open_database


@pytest.fixture
def service(tmp_path):
    return MemoryService(tmp_path / "memories")


@pytest.fixture
def database(tmp_path):
    return open_database(tmp_path / "memories", MEMORIES)
