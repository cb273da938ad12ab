import pytest

from tests.support.mirror import mirror


@pytest.fixture
def site(tmp_path, monkeypatch):
    """An empty cache, and a loopback server that stands for every public address."""
    with mirror() as site:
        monkeypatch.setenv("MOTJUSTE_CACHE", str(tmp_path / "cache"))
        monkeypatch.setenv("MOTJUSTE_MIRROR", site.url)
        monkeypatch.setenv("no_proxy", "127.0.0.1")
        monkeypatch.setattr("motjuste.catalogue.download.PAUSE", 0)
        yield site
