"""The similarity service's routes."""

from flask import Flask

from shared.contracts.similarity import Similarity
from shared.http.service import service_app
from shared.settings import Settings


def create_app(service: Similarity, settings: Settings) -> Flask:
    return service_app(Similarity, service, settings)
