"""A real OmegaT on a screen of its own, worked with the keyboard and the mouse."""

import json
import os
import shutil
import subprocess
from contextlib import contextmanager, suppress
from pathlib import Path
from types import SimpleNamespace

from tests.support.servers import Process, wait_until

WIDTH = 1100
HEIGHT = 620
PLACES = {
    "first translation": (10, 84),
    "menu": (400, 10),
    "API Key": (410, 32),
    "key field": (550, 291),
}
START_SECONDS = 600  # Java and Groovy start slowly on a busy machine

PROJECT = """<?xml version="1.0" encoding="UTF-8"?>
<omegat><project version="1.0">
<source_dir>__DEFAULT__</source_dir><target_dir>__DEFAULT__</target_dir>
<tm_dir>__DEFAULT__</tm_dir><glossary_dir>__DEFAULT__</glossary_dir>
<glossary_file>__DEFAULT__</glossary_file><dictionary_dir>__DEFAULT__</dictionary_dir>
<source_lang>RU</source_lang><target_lang>EN-GB</target_lang><sentence_seg>false</sentence_seg>
</project></omegat>
"""


def write_project(folder, segments):
    for name in ("source", "target", "tm", "glossary", "dictionary", "omegat"):
        (folder / name).mkdir(parents=True)
    (folder / "omegat.project").write_text(PROJECT)
    (folder / "source" / "news.utf8").write_text("\n\n".join(segments), encoding="utf-8")


def write_configuration(folder, script):
    start_up = folder / "scripts" / "application_startup"
    start_up.mkdir(parents=True)
    (start_up / "motjuste.groovy").write_bytes(script)
    shutil.copy(Path(__file__).with_name("probe.groovy"), start_up)
    preferences = {
        "scripts_dir": start_up.parent,
        "ac_show_suggestions_automatically": "true",
        "wf_noSourceText": "true",
        "project_files_show_on_load": "false",
        "ext_tmx_match_template": "${sourceText}\n${targetText}\n${score}% ${fileNameOnly}",
        "team_Author": "ann",
        "source_font_size": 14,
        "screen_x": 0,
        "screen_y": 0,
        "screen_width": WIDTH,
        "screen_height": HEIGHT,
    }
    lines = "".join(f"<{name}>{value}</{name}>\n" for name, value in preferences.items())
    (folder / "omegat.prefs").write_text(
        '<?xml version="1.0" encoding="UTF-8" ?>\n'
        f'<omegat>\n<preference version="1.0">\n{lines}</preference>\n</omegat>\n'
    )


@contextmanager
def screen():
    """Gives the display's name. Xvfb picks a free one."""
    # -r stops keys from repeating, which doubles letters on a busy machine.
    command = ["Xvfb", "-r", "-displayfd", "1", "-nolisten", "tcp"]
    command += ["-screen", "0", f"{WIDTH}x{HEIGHT}x24"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as xvfb:
        try:
            yield f":{xvfb.stdout.readline().strip()}"
        finally:
            xvfb.terminate()


class OmegaT(Process):
    def __init__(self, display, configuration, project):
        self._window_file = configuration / "window.json"
        self._window_file.unlink(missing_ok=True)
        java = "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC -Dawt.useSystemAAFontSettings=on"
        environment = {**os.environ, "DISPLAY": display, "JAVA_TOOL_OPTIONS": java}
        super().__init__(["omegat", f"--config-dir={configuration}", project], None, environment)

    def wait_ready(self):
        self.wait_for(lambda window: window.menu.startswith("Mot Juste"), START_SECONDS)
        return self

    def window(self):
        """What it shows, or None before it has a project."""
        with suppress(FileNotFoundError):
            return SimpleNamespace(**json.loads(self._window_file.read_bytes()))

    def wait_for(self, condition, patience=90):
        def shown():
            assert self.process.poll() is None, "OmegaT has ended"
            window = self.window()
            return window if window and condition(window) else None

        try:
            return wait_until(shown, "OmegaT", patience)
        except AssertionError as failure:
            raise AssertionError(f"{failure}: {self.window()}\n{self.output()}") from None

    def click(self, place):
        """With no window manager, this is also how a window gets the keyboard."""
        self._xdotool("mousemove", *map(str, PLACES[place]), "click", "1", "sleep", "3")

    def wait_for_dialogue(self, title):
        self._xdotool("search", "--sync", "--onlyvisible", "--name", title, "sleep", "3")

    def type(self, text):
        self._xdotool("type", "--delay", "40", text)

    def press(self, *keys):
        self._xdotool("key", "--delay", "100", *keys)

    def screenshot(self, path):
        self._run("import", "-window", "root", path)

    def _xdotool(self, *arguments):
        self._run("xdotool", *arguments)

    def _run(self, *command):
        subprocess.run(command, env=self.environment, check=True, timeout=START_SECONDS)
