"""A memory for each direction, for tools that write in many languages to one address."""

import re

from shared.contracts.memory import LiveUnit, Memory, MemoryOutcome, MemoryPut, UnitEdit
from shared.contracts.owned import NAME_PATTERN, Named
from shared.errors import BadRequest, NotFound
from shared.languages import canonical


def memory_name(prefix: str, source: str, target: str) -> str:
    """`weblate.en.pt-BR` for `weblate`, `en` and `pt_BR`."""
    name = f"{prefix}.{canonical(source)}.{canonical(target)}"
    if not re.fullmatch(NAME_PATTERN, name):
        raise BadRequest(
            f"{name!r} cannot name a memory. Use language codes such as ru or pt_BR, "
            "and 64 characters at most in all.",
            code="invalid_request",
        )
    return name


def add_or_create(
    service: Memory, named: Named, source: str, target: str, units: list[LiveUnit]
) -> MemoryOutcome:
    """Add units to a memory, which is created if it is not there."""
    edit = UnitEdit(named.owner, named.name, None, add=units)
    try:
        return service.edit(edit)
    except NotFound:
        service.put(MemoryPut(named.owner, named.name, None, canonical(source), canonical(target)))
        return service.edit(edit)
