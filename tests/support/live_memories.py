"""Short ways to fill and ask a memory service."""

import secrets

from shared.contracts.memory import (
    ImportId,
    ImportOrder,
    LiveUnit,
    MatchQuery,
    MemoryPut,
    SegmentContext,
    UnitEdit,
    UnitSearch,
    UploadPart,
)
from shared.contracts.owned import Choice
from tests.support.servers import wait_until

PAIR = ("en", "ru")


def as_units(units):
    return [unit if isinstance(unit, LiveUnit) else LiveUnit(*unit) for unit in units]


def put(service, *units, name="job", pair=PAIR, owner="ann"):
    return service.put(MemoryPut(owner, name, None, *pair, as_units(units)))


def add(service, *units, remove=(), name="job", owner="ann"):
    return service.edit(UnitEdit(owner, name, None, as_units(units), list(remove)))


def choice(*names, pair=PAIR, owner="ann"):
    return Choice(owner, *pair, list(names or ["job"]))


def matches(service, text, *names, pair=PAIR, min_score=60, **context):
    query = MatchQuery(choice(*names, pair=pair), [text], [SegmentContext(**context)], 5, min_score)
    return service.match(query).segments[0]


def units_of(service, name="job", owner="ann", limit=1_000_000, **search):
    """In the order of storing."""
    return service.search(UnitSearch(owner, name, limit=limit, **search)).units[::-1]


def pairs_of(service, **search):
    return [(unit.source, unit.target) for unit in units_of(service, **search)]


def table(pairs, pair=PAIR):
    return "".join(f"{source}\t{target}\n" for source, target in [pair, *pairs]).encode()


def start_import(service, content, name="job", pair=PAIR, owner="ann", **options):
    import_id = secrets.token_hex(16)
    service.upload(UploadPart(import_id, 0, content))
    service.start_import(ImportOrder(owner, name, None, import_id, "upload", *pair, **options))
    return ImportId(owner, name, import_id)


def finished(service, import_id):
    wait_until(lambda: service.follow_import(import_id).ended, "the import")
    return service.follow_import(import_id)


def run_import(service, content, **options):
    return finished(service, start_import(service, content, **options))
