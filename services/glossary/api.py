"""The glossary service's routes."""

from flask import Flask

from shared.contracts.glossary import Glossary
from shared.http.service import service_app
from shared.settings import Settings


def create_app(service: Glossary, settings: Settings) -> Flask:
    return service_app(Glossary, service, settings)
