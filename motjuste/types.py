"""The types of what `Local` and `Remote` take and give, for annotations. All are plain dicts."""

from gateway.client.answers import *  # noqa: F403
from gateway.client.fields import *  # noqa: F403
