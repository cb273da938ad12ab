"""The dictionary service's routes."""

from flask import Flask

from shared.contracts.dictionary import Dictionary
from shared.http.service import service_app
from shared.settings import Settings


def create_app(service: Dictionary, settings: Settings) -> Flask:
    return service_app(Dictionary, service, settings)
