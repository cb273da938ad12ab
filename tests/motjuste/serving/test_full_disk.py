"""Uploads to a real server whose temporary folder is a small file system of its own."""

import gzip
import io
import os
import socket
import subprocess
import sys
import zipfile
from contextlib import ExitStack, contextmanager
from pathlib import Path

import pytest

from tests.support.servers import Server, tool, wait_until
from tests.support.traffic import MAKE_GLOSSARY, PAIR

MEGABYTE = 1 << 20
ROOM = 8 * MEGABYTE
IMPORT = f"{MAKE_GLOSSARY.path}/import"
ENTRIES = f"{MAKE_GLOSSARY.path}/entries"


class SmallDiskServer(Server):
    """Its TMPDIR is a tmpfs, in a mount namespace that ends with it."""

    def start(self):
        mount = f'mount -t tmpfs -o size={ROOM} small "$TMPDIR" && exec "$@"'
        self.command = [
            "unshare",
            "--map-root-user",
            "--mount",
            "sh",
            "-c",
            mount,
            "-",
            *self.command,
        ]
        super().start()

    @property
    def temporary_folder(self):
        return Path(f"/proc/{self.pid}/root{self.log.parent}")

    def uploaded_bytes(self):
        return sum(file.stat().st_size for file in self.temporary_folder.glob("motjuste-upload-*"))


@pytest.fixture(scope="module")
def server(small_pack, tmp_path_factory):
    if sys.platform != "linux":
        pytest.skip("Only Linux has mount namespaces")
    if subprocess.run([tool("unshare"), "--map-root-user", "--mount", "true"]).returncode:
        pytest.skip("This machine allows no user namespaces")
    folders = ("--pack", small_pack, "--data", tmp_path_factory.mktemp("data"))
    with SmallDiskServer("serve", "--workers", 1, *folders) as running:
        assert MAKE_GLOSSARY.send(running.client, running.url).ok
        yield running


def table(megabytes, target="scheme"):
    """One entry, and lines of spaces to make up the size."""
    padding = (" " * 1023 + "\n") * int(megabytes * 1024)
    return f"ru\ten\nплан\t{target}\n{padding}".encode()


def send(server, content, as_form):
    body = {"files": {"file": ("terms.tsv", content)}} if as_form else {"data": content}
    return server.post(IMPORT, params=PAIR | {"mode": "merge"}, **body)


@contextmanager
def stalled_upload(server, megabytes):
    """An upload that has sent all but its last byte."""
    content = table(megabytes)
    head = f"POST {IMPORT} HTTP/1.1\r\nHost: localhost\r\nContent-Length: {len(content)}\r\n\r\n"
    with socket.create_connection(("127.0.0.1", server.port), timeout=60) as connection:
        connection.sendall(head.encode() + content[:-1])
        yield
        connection.sendall(content[-1:])
        assert connection.recv(100).startswith(b"HTTP/1.1 200")


def test_a_form_takes_the_room_of_one_copy(server):
    assert send(server, table(6), as_form=True).status_code == 200


@pytest.mark.parametrize("as_form", [True, False])
def test_an_upload_that_finds_no_room_gets_a_503_and_can_be_sent_again(server, as_form):
    target = f"blueprint {as_form}"
    with ExitStack() as others:
        for _ in range(2):
            others.enter_context(stalled_upload(server, 3))
        wait_until(lambda: server.uploaded_bytes() > 5.5 * MEGABYTE, "the other uploads")
        refused = send(server, table(3, target), as_form)
        assert (refused.status_code, refused.json()["code"]) == (503, "disk_full")
        assert "Retry-After" in refused.headers
        assert target not in server.get(ENTRIES).text
    assert server.uploaded_bytes() == 0
    assert send(server, table(3, target), as_form).ok
    assert target in server.get(ENTRIES).text


def test_an_archive_with_no_room_to_unpack_is_not_called_damaged(server):
    archive = io.BytesIO()
    with zipfile.ZipFile(archive, "w") as members:
        members.writestr("terms.tsv", table(5))
    refused = send(server, gzip.compress(archive.getvalue(), compresslevel=0), as_form=False)
    assert refused.json()["code"] == "disk_full"


def test_requests_are_still_answered_while_the_disk_is_full(server):
    """Each new route and status is a new series in the metrics' mapped files."""
    filler = server.temporary_folder / "filler"
    with filler.open("wb") as file:
        status = os.statvfs(filler)
        os.posix_fallocate(file.fileno(), 0, status.f_bavail * status.f_bsize)
    try:
        for path in ("/v1/similar", "/v1/tags", "/v1/bigrams", "/v1/concordance", "/v1/terms"):
            assert server.get(path).status_code == 422
        assert send(server, table(0), as_form=True).json()["code"] == "disk_full"
        assert server.get("/metrics").ok
    finally:
        filler.unlink()
    assert "chapter and verse" in server.get(ENTRIES).text
