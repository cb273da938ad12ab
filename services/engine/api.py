"""The engine service's routes."""

from flask import Flask

from shared.contracts.engine import Engine
from shared.http.service import service_app
from shared.settings import Settings


def create_app(service: Engine, settings: Settings) -> Flask:
    return service_app(Engine, service, settings)
