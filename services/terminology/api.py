"""The terminology service's routes."""

from flask import Flask

from shared.contracts.terminology import Terminology
from shared.http.service import service_app
from shared.settings import Settings


def create_app(service: Terminology, settings: Settings) -> Flask:
    return service_app(Terminology, service, settings)
