"""The completion service's routes."""

from flask import Flask

from shared.contracts.completion import Completion
from shared.http.service import service_app
from shared.settings import Settings


def create_app(service: Completion, settings: Settings) -> Flask:
    return service_app(Completion, service, settings)
