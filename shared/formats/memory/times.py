"""When a unit was changed, in the one form that units carry."""

from datetime import UTC, datetime
from functools import lru_cache

# The units of a memory were mostly saved in batches, so their times repeat.
REMEMBERED_TIMES = 256


@lru_cache(REMEMBERED_TIMES)
def timestamp(text: str, *patterns: str) -> str:
    """A time in any form of ISO 8601, or in one of `strptime`'s patterns; empty if it is neither.

    One with no zone is taken for UTC.
    """
    for pattern in (None, *patterns):
        try:
            time = datetime.strptime(text, pattern) if pattern else datetime.fromisoformat(text)
            time = time.astimezone(UTC) if time.tzinfo else time
        except (ValueError, OverflowError):
            continue
        return time.replace(tzinfo=None).isoformat(timespec="seconds") + "Z"
    return ""
