"""Ways to run the product that need no knowledge of its insides."""

import os
import threading
from contextlib import contextmanager
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from importlib.metadata import entry_points
from pathlib import Path

from click.testing import CliRunner

RELEASE = "a3a99c4"
ARCHIVE = Path(__file__).with_name(f"{RELEASE}.tar.xz")
INTERFACE = Path(__file__).with_name(f"{RELEASE}.txt")


def main_command():
    return entry_points(group="console_scripts")["motjuste"].load()


def attempt(*arguments, env=None):
    """Run `motjuste` in this process, which spares loading the lemmatisers every time."""
    cleared = {name: None for name in os.environ if name.startswith("MOTJUSTE_")}
    words = [str(argument) for argument in arguments]
    return CliRunner().invoke(
        main_command(), words, env=cleared | (env or {}), catch_exceptions=False
    )


def motjuste(*arguments, env=None):
    """The standard output of a command that must succeed."""
    result = attempt(*arguments, env=env)
    assert result.exit_code == 0, result.output
    return result.stdout


class _ByFileName(SimpleHTTPRequestHandler):
    def translate_path(self, path):
        return super().translate_path(path.rpartition("/")[2])

    def log_message(self, *arguments):
        pass


@contextmanager
def downloads(folder, cache):
    """The settings under which a build gets its `url` and `catalogue` files from a folder."""
    with ThreadingHTTPServer(("127.0.0.1", 0), partial(_ByFileName, directory=folder)) as site:
        threading.Thread(target=site.serve_forever, args=(0.01,), daemon=True).start()
        try:
            yield {
                "MOTJUSTE_MIRROR": f"http://127.0.0.1:{site.server_port}",
                "MOTJUSTE_CACHE": str(cache),
                "no_proxy": "127.0.0.1",
            }
        finally:
            site.shutdown()
