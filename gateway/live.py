"""Which pack is live. The gateway asks the dictionary now and then, not on every request."""

import logging

from gateway.refreshing import Refresher
from gateway.services import Services
from shared.contracts.base import Nothing, PackSummary
from shared.errors import MotJusteError
from shared.http.trace import Trace

log = logging.getLogger(__name__)

FRESH_SECONDS = 0.5  # shorter makes a new pack live sooner, and adds a hop to more requests
ASKING_SECONDS = 0.5  # the wait for the dictionary when the last answer can stand in
NO_PACK = PackSummary(id="", directions=[])


class LivePack:
    """The summary of the live pack, as last heard."""

    def __init__(self, services: Services) -> None:
        self._services = services
        self._summary: PackSummary | None = None
        self._refresher = Refresher(FRESH_SECONDS, ASKING_SECONDS)
        self._complaint = ""

    def summary(self, trace: Trace) -> PackSummary:
        if "dictionary" not in self._services.configured:
            return NO_PACK
        if self._summary is None:
            self._summary = self._services.dictionary.summarise(Nothing())
            self._refresher.mark_fresh()
        else:
            self._refresher.run_if_stale(self._refresh, trace)
        return self._summary

    def _refresh(self) -> None:
        """With the dictionary down, or a damaged pack put live, the last good pack stays."""
        try:
            self._summary = self._services.dictionary.summarise(Nothing())
            self._complaint = ""
        except MotJusteError as error:
            if error.detail != self._complaint:
                log.warning("Staying on the last known pack. %s", error.detail)
            self._complaint = error.detail
