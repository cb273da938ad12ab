"""Checks a webhook's delivery as Standard Webhooks lays down: its signature, age and novelty."""

import base64
import hashlib
import hmac
import mmap
import re
import time
from collections.abc import Iterator
from contextlib import contextmanager

from flask import Request

from gateway.caching.store import Store
from shared.http.problems import Refused

# How far a delivery's time may be from ours. More forgives worse clocks, and leaves a recorded
# delivery usable for longer.
TOLERANCE_SECONDS = 300
# Deliveries that a server's workers remember together. More forgets fewer, at 16 bytes each.
RECEIPTS = 1 << 18
RECEIPT_BYTES = 16
CLAIM_SECONDS = 5  # of a receipt in the store, while its delivery is handled

_TIMESTAMP = re.compile(r"(\d{1,12})(\.\d+)?", re.ASCII)
_HANDLED = b"handled"


class Webhooks:
    """Lets each signed delivery in once. It must be made before the workers are forked."""

    def __init__(self, secret: bytes, store: Store) -> None:
        self._secret = secret
        # Redis tells other gateways of a delivery. Without it the store is one worker's own, so
        # the workers also share this table, in which a receipt takes the place of an older one.
        self._store = store
        self._receipts = mmap.mmap(-1, RECEIPTS * RECEIPT_BYTES)

    def verify(self, request: Request) -> None:
        """Refuse a delivery unless its very bytes were signed with the secret, just now."""
        if not self._secret:
            detail = "This server takes no webhooks. To allow them, set MOTJUSTE_WEBHOOK_SECRET."
            raise Refused(409, "no_webhook_secret", detail)
        # Weblate sends a fraction of a second, but signs whole ones.
        timestamp = _TIMESTAMP.fullmatch(request.headers.get("webhook-timestamp", ""))
        if not timestamp or not self._is_signed(request, timestamp[1]):
            detail = (
                "The delivery's signature is missing or wrong. "
                "Give the sender the secret that is in MOTJUSTE_WEBHOOK_SECRET."
            )
            raise Refused(400, "bad_signature", detail)
        if abs(time.time() - int(timestamp[1])) > TOLERANCE_SECONDS:
            detail = (
                "The delivery's time is more than five minutes from this server's. "
                "Check both clocks."
            )
            raise Refused(400, "stale_delivery", detail)

    @contextmanager
    def once(self, request: Request, recipient: str) -> Iterator[None]:
        """Refuse a delivery that the recipient has had. One whose block fails may come again."""
        identity = f"{recipient}\n{request.headers['webhook-id']}"
        receipt = hashlib.sha256(identity.encode()).digest()[:RECEIPT_BYTES]
        start = int.from_bytes(receipt) % RECEIPTS * RECEIPT_BYTES
        place = slice(start, start + RECEIPT_BYTES)
        key = f"motjuste:delivery:{receipt.hex()}"
        if self._receipts[place] == receipt or self._store.get_or_claim(key, CLAIM_SECONDS):
            detail = "This delivery has been handled already. Nothing was changed."
            raise Refused(409, "replayed_delivery", detail)
        try:
            yield
        except BaseException:
            self._store.release(key)
            raise
        self._receipts[place] = receipt
        self._store.put(key, _HANDLED, 2 * TOLERANCE_SECONDS)

    def _is_signed(self, request: Request, seconds: str) -> bool:
        delivery = request.headers.get("webhook-id", "")
        signed = f"{delivery}.{seconds}.".encode() + request.get_data()
        expected = b"v1," + base64.b64encode(hmac.digest(self._secret, signed, "sha256"))
        # A sender that is changing its secret gives one signature for each.
        given = request.headers.get("webhook-signature", "").encode().split()
        return bool(delivery) and any(hmac.compare_digest(expected, one) for one in given)
