"""pip and apt are the real ones, pointed at a folder."""

import subprocess
from dataclasses import replace

import pytest

from motjuste.catalogue import FetchError, fetch, is_cached
from motjuste.catalogue.cache import checksum
from motjuste.catalogue.packages import Address, Debian, Wheel, has_apt
from motjuste.catalogue.resources import RESOURCES, Resource
from tests.support.files import put, tarred, zipped


@pytest.fixture
def listed(site, monkeypatch):
    def listed(*origins):
        monkeypatch.setitem(RESOURCES, "sample", Resource("A sample", "CC0-1.0", 1, origins))
        return "sample"

    return listed


@pytest.fixture
def wheel(tmp_path, monkeypatch):
    members = {
        "sample/data/text.txt": "Text.",
        "sample-1.0.dist-info/METADATA": "Metadata-Version: 2.1\nName: sample\nVersion: 1.0\n",
        "sample-1.0.dist-info/WHEEL": "Wheel-Version: 1.0\nTag: py3-none-any\n",
    }
    path = put(tmp_path, "wheels/sample-1.0-py3-none-any.whl", zipped(members))
    monkeypatch.setenv("PIP_NO_INDEX", "1")
    monkeypatch.setenv("PIP_FIND_LINKS", str(path.parent))
    return Wheel("sample", "1.0", checksum(path), ("data/*.txt",))


@pytest.fixture
def debian(tmp_path, monkeypatch):
    """A repository of one package, on a machine that has no package lists."""
    if not has_apt():
        pytest.skip("This machine has no apt.")
    control = (
        "Package: sample\nVersion: 2.0\nArchitecture: all\nMaintainer: none\nDescription: sample\n"
    )
    put(tmp_path, "tree/DEBIAN/control", control).parent.chmod(0o755)
    put(tmp_path, "tree/usr/share/sample/text.txt", "Text.")
    package = put(tmp_path, "repository/sample.deb", "")
    subprocess.run(
        ["dpkg-deb", "--build", tmp_path / "tree", package], check=True, capture_output=True
    )
    facts = f"Size: {package.stat().st_size}\nSHA256: {checksum(package)}\n"
    index = f"{control}Filename: ./sample.deb\n{facts}"
    put(tmp_path, "repository/Packages", index)
    put(tmp_path, "etc/sources.list", f"deb [trusted=yes] copy:{package.parent} ./\n")
    put(tmp_path, "state/lists/partial/.keep", "")
    state = tmp_path / "state"
    settings = f'Dir::Etc "{tmp_path}/etc"; Dir::State "{state}"; Dir::Cache "{state}";\n'
    monkeypatch.setenv("APT_CONFIG", str(put(tmp_path, "apt.conf", settings)))
    return Debian("sample", "2.0", checksum(package), ("sample/*.txt",))


def test_a_wheel_gives_its_data_and_is_then_cached(listed, wheel, tmp_path):
    name = listed(wheel)
    assert not is_cached(name)
    fetched = fetch(name)
    assert (fetched.path.read_text(), fetched.licence) == ("Text.", "CC0-1.0")
    (tmp_path / "wheels").rename(tmp_path / "gone")
    assert fetch(name) == fetched


def test_a_wheel_with_another_checksum_is_refused(listed, wheel):
    name = listed(replace(wheel, sha256="0" * 64))
    with pytest.raises(FetchError, match=wheel.sha256):
        fetch(name)
    assert not is_cached(name)


def test_apt_needs_no_lists_of_the_systems(listed, debian, tmp_path):
    assert fetch(listed(debian)).path.read_text() == "Text."
    assert [path.name for path in (tmp_path / "state/lists").iterdir()] == ["partial"]


def test_another_releases_version_is_taken_with_a_warning(listed, debian, caplog):
    assert (
        fetch(listed(replace(debian, version="1.0", sha256="0" * 64))).path.read_text() == "Text."
    )
    assert "apt has no sample 1.0" in caplog.text


def test_the_pinned_version_must_have_the_pinned_checksum(listed, debian):
    with pytest.raises(FetchError, match=debian.sha256):
        fetch(listed(replace(debian, sha256="0" * 64)))


def test_without_apt_the_public_address_is_used_and_cannot_write_elsewhere(
    listed, site, tmp_path, monkeypatch
):
    monkeypatch.setenv("PATH", str(tmp_path))
    site.files["example.org/a.tgz"] = tarred({"../../../text.txt": "Text.", "other.bin": ""})
    fetched = fetch(
        listed(Debian("sample", "1", "0", ("*",)), Address("https://example.org/a.tgz", ("*.txt",)))
    )
    assert list(tmp_path.rglob("text.txt")) == [fetched.path]
    assert fetched.path.is_relative_to(tmp_path / "cache/catalogue")
    with pytest.raises(
        FetchError, match=r"no apt\. The catalogue's 'wiktionary-en-ru' can take its place"
    ):
        fetch("mueller")


def test_a_non_commercial_licence_is_announced_before_the_download(site, caplog):
    with pytest.raises(FetchError, match="404"):
        fetch("usas-en")
    assert "non-commercial use only" in caplog.text


def test_an_unknown_name_gets_the_near_ones():
    with pytest.raises(FetchError, match="Did you mean mueller"):
        fetch("muller")
