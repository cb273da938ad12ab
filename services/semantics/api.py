"""The semantics service's routes."""

from flask import Flask

from shared.contracts.semantics import Semantics
from shared.http.service import service_app
from shared.settings import Settings


def create_app(service: Semantics, settings: Settings) -> Flask:
    return service_app(Semantics, service, settings)
