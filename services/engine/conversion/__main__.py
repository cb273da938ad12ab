"""`python -m services.engine.conversion ORIGIN FOLDER`. It prints a failure's cause."""

import sys
from pathlib import Path

from services.engine.conversion.converting import convert
from services.engine.layout import EngineError

try:
    convert(sys.argv[1], Path(sys.argv[2]))
except EngineError as error:
    print(error.detail)
    sys.exit(1)
except KeyboardInterrupt:
    sys.exit(130)
