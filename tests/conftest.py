from collections import Counter

import pytest
from threadpoolctl import threadpool_limits

from tests.support.samples import build_world


@pytest.fixture(scope="session", autouse=True)
def one_blas_thread():
    """As in a server. More threads add in another order, which changes a score's last digits."""
    with threadpool_limits(1):
        yield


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


def pytest_terminal_summary(terminalreporter):
    """Name each program to install once. `-rs` would repeat it for every test."""
    reasons = Counter(report.longrepr[-1] for report in terminalreporter.stats.get("skipped", []))
    for reason, count in reasons.items():
        terminalreporter.write_line(f"{count} skipped: {reason.removeprefix('Skipped: ')}")
