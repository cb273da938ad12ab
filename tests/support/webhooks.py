"""Deliveries signed as Weblate signs them. `make weblate` has Weblate itself do it."""

import base64
import hmac
import json
import time
import uuid

SECRET = b"a secret that only the tests know"
SECRET_TEXT = base64.b64encode(SECRET).decode()


def signed(event, secret=SECRET, age=0, **style):
    """The body and headers of a request. `style` is for `json.dumps`."""
    body = json.dumps(event, **style).encode()
    delivery = uuid.uuid4().hex
    sent = time.time() - age
    digest = hmac.digest(secret, f"{delivery}.{int(sent)}.".encode() + body, "sha256")
    headers = {
        "Content-Type": "application/json",
        "webhook-id": delivery,
        "webhook-timestamp": str(sent),
        "webhook-signature": f"v1,{base64.b64encode(digest).decode()}",
    }
    return {"data": body, "headers": headers}
