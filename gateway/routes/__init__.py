"""The public routes. Each module exposes a flask-smorest `blueprint`."""
