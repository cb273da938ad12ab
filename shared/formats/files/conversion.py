"""Has `converter.py` read a file, in a process that cannot take this one down with it."""

import json
import subprocess
import sys
from pathlib import Path
from typing import Any

from shared.formats import limits
from shared.formats.files.source import Source
from shared.text import clean

# Characters of a library's complaint that a message quotes.
LONGEST_COMPLAINT = 200

_CONVERTER = Path(__file__).with_name("converter.py")
_NAMES = {"pdf": "a PDF", "xls": "an Excel workbook"}


def converted(file: Source, format: str) -> Any:
    data = file.data(limits.LARGEST_CONVERTED_FILE)
    bounds = [str(limits.CONVERTER_MEMORY), str(limits.CONVERTER_SECONDS)]
    # With -P, the converter's neighbours do not hide the standard library's modules.
    command = [sys.executable, "-P", str(_CONVERTER), format, *bounds]
    process = subprocess.run(command, input=data, capture_output=True, check=False)
    if process.returncode:
        raise file.error(
            f"it is {_NAMES[format]} that takes over "
            f"{limits.CONVERTER_MEMORY // limits.MEGABYTE:,} MB or {limits.CONVERTER_SECONDS} s "
            "to read. Split it, or save it in another format."
        )
    if len(process.stdout) > file.allowance:
        raise file.too_expansive()
    answer = json.loads(process.stdout)
    if "error" in answer:
        complaint = clean(answer["error"])[:LONGEST_COMPLAINT]
        raise file.error(f"it is {_NAMES[format]} that cannot be read ({complaint}).")
    return answer["content"]
