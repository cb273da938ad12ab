"""The bigrams service's routes."""

from flask import Flask

from shared.contracts.bigrams import Bigrams
from shared.http.service import service_app
from shared.settings import Settings


def create_app(service: Bigrams, settings: Settings) -> Flask:
    return service_app(Bigrams, service, settings)
