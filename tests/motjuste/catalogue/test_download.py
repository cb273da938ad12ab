import hashlib
import random
from concurrent.futures import ThreadPoolExecutor

import pytest

from motjuste.catalogue import FetchError, fetch_url

CONTENT = random.Random(1).randbytes(300_000)
SHA256 = hashlib.sha256(CONTENT).hexdigest()


@pytest.fixture
def url(site, monkeypatch):
    monkeypatch.delenv("MOTJUSTE_MIRROR")
    site.files["data/news.gz"] = CONTENT
    return f"{site.url}/data/news.gz"


def test_a_download_keeps_its_name_and_is_fetched_once(site, url):
    with ThreadPoolExecutor(4) as pool:
        (path,) = set(pool.map(fetch_url, [url] * 4, [SHA256] * 4))
    assert (path.name, path.read_bytes(), len(site.requests)) == ("news.gz", CONTENT, 1)


def interrupt(site, url, tmp_path):
    site.breaks_at = 200_000
    with pytest.raises(FetchError, match="Running again resumes it"):
        fetch_url(url)
    assert not list(tmp_path.rglob("news.gz"))
    site.breaks_at = None


def test_an_interrupted_download_has_no_final_name_and_resumes(site, url, tmp_path):
    interrupt(site, url, tmp_path)
    assert fetch_url(url, SHA256).read_bytes() == CONTENT
    assert site.requests[-1][1] == "bytes=200000-"


def test_a_file_that_changed_meanwhile_starts_again(site, url, tmp_path):
    interrupt(site, url, tmp_path)
    site.files["data/news.gz"] = CONTENT[::-1]
    assert fetch_url(url).read_bytes() == CONTENT[::-1]


def test_a_server_that_cannot_resume_starts_again(site, url, tmp_path):
    interrupt(site, url, tmp_path)
    site.resumes = False
    assert fetch_url(url).read_bytes() == CONTENT


def test_a_busy_server_is_asked_again(site, url):
    site.statuses = [503, 429]
    assert fetch_url(url).read_bytes() == CONTENT


def test_a_wrong_checksum_gives_both_and_keeps_nothing(url, tmp_path):
    with pytest.raises(FetchError, match=f"{SHA256}, not {'0' * 64}"):
        fetch_url(url, "0" * 64)
    assert not [file for file in tmp_path.rglob("*news.gz*") if file.stat().st_size]


def test_a_cached_file_that_was_damaged_is_fetched_again(url):
    fetch_url(url, SHA256).write_bytes(b"damaged")
    assert fetch_url(url, SHA256).read_bytes() == CONTENT


def test_a_missing_file_is_named_without_the_password(site, url):
    with pytest.raises(FetchError, match=f"download {site.url}/other.gz: the server answered 404"):
        fetch_url(site.url.replace("//", "//me:secret@") + "/other.gz?token=secret")


def test_a_web_page_is_not_cached_as_the_data(site, url):
    site.content_type = "text/html"
    with pytest.raises(FetchError, match="a web page in its place"):
        fetch_url(url)


def test_only_http_is_fetched(site, tmp_path):
    with pytest.raises(FetchError, match="use `path`"):
        fetch_url((tmp_path / "corpus.txt").as_uri())
