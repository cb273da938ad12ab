"""The concordance service's routes."""

from flask import Flask

from shared.contracts.concordance import Concordance
from shared.http.service import service_app
from shared.settings import Settings


def create_app(service: Concordance, settings: Settings) -> Flask:
    return service_app(Concordance, service, settings)
