"""Installs Weblate into the environment that runs this, without the requirements that need a
compiler."""

import re
import subprocess
import sys
from importlib.metadata import requires

WEBLATE = "weblate==5.14.3"
LEFT_OUT = {"borgbackup", "cython", "pycairo", "pygobject", "tesserocr"}


def install(*arguments):
    subprocess.run([sys.executable, "-m", "pip", "install", "--quiet", *arguments], check=True)


if __name__ == "__main__":
    install("--no-deps", WEBLATE)
    needed = [line for line in requires("weblate") if "extra ==" not in line]
    install(
        "--no-warn-conflicts",
        *(line for line in needed if re.match(r"[\w.-]+", line)[0].lower() not in LEFT_OUT),
    )
