import pytest

from shared.formats.delivery import open_document


@pytest.fixture
def opened(tmp_path):
    def open_content(content, name="file", source="en", target="ru", **more):
        path = tmp_path / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return open_document(path, source, target, **more)

    return open_content
