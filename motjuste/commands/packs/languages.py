"""The language pair that `init` and `build` are given."""

import click

from shared.languages import canonical, is_language


def language_tag(
    context: click.Context, parameter: click.Parameter, code: str | None
) -> str | None:
    if code is None:
        return None
    if not is_language(code):
        raise click.BadParameter(f"{code!r} is no language code. Give one such as de or pt-BR.")
    return canonical(code)
