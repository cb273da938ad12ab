"""flask-smorest's Blueprint, with decorators that keep a view's type."""

from collections.abc import Callable
from typing import TYPE_CHECKING, Any, TypeVar

import flask_smorest

View = TypeVar("View", bound=Callable[..., Any])


class Blueprint(flask_smorest.Blueprint):  # type: ignore[misc]
    if TYPE_CHECKING:

        def route(self, rule: str, **options: Any) -> Callable[[View], View]: ...

        def arguments(self, schema: Any, **options: Any) -> Callable[[View], View]: ...

        def response(self, status_code: int, schema: Any = None, **options: Any) -> Callable[[View], View]: ...

        def alt_response(self, status_code: int, response: Any = None, **options: Any) -> Callable[[View], View]: ...

        @staticmethod
        def doc(**members: Any) -> Callable[[View], View]: ...
