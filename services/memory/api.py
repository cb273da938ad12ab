"""The memory service's routes."""

from flask import Flask

from shared.contracts.memory import Memory
from shared.http.service import service_app
from shared.settings import Settings


def create_app(service: Memory, settings: Settings) -> Flask:
    return service_app(Memory, service, settings)
