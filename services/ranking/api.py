"""The ranking service's routes."""

from flask import Flask

from shared.contracts.ranking import Ranking
from shared.http.service import service_app
from shared.settings import Settings


def create_app(service: Ranking, settings: Settings) -> Flask:
    return service_app(Ranking, service, settings)
