"""FreeDict's dictionaries. Their addresses hold a version, so they are looked up in FreeDict's own
list."""

import json
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from motjuste.catalogue.cache import SourceMissing, verify
from motjuste.catalogue.download import fetch_url

DATABASE = "https://freedict.org/freedict-database.json"

# The languages that each has a dictionary into, among those with a lemmatiser. A recipe may name
# any other too.
PUBLISHED = {
    first: rest.split()
    for first, rest in {
        "ces": "eng",
        "cym": "eng",
        "dan": "eng",
        "deu": "bul ell eng fin fra ind ita nld pol por rus spa swe tur",
        "ell": "bul eng fin fra ind ita lat lit nld pol por rus spa swe",
        "eng": "bul ces cym dan deu ell fin fra gle hin hun ind ita lat lit nld pol por rus spa "
        "swe tur",
        "fin": "bul deu ell eng fra ind ita lat lit nld pol por swe",
        "fra": "bul deu ell eng fin ita lat lit nld pol por rus spa swe tur",
        "gle": "eng pol",
        "hun": "eng",
        "isl": "eng",
        "ita": "bul deu ell eng fin ind lit pol por rus spa swe tur",
        "lat": "deu eng",
        "lit": "eng",
        "mkd": "bul",
        "nld": "bul deu ell eng fin fra ind ita lat lit pol por rus spa swe",
        "pol": "bul deu ell eng fin fra gle ind ita nld por rus spa swe tur",
        "por": "deu eng fra spa",
        "slk": "eng",
        "slv": "eng",
        "spa": "deu eng por",
        "swe": "bul deu ell eng fin fra ita lat nld pol por rus spa tur",
        "tur": "deu eng",
    }.items()
}
# The source marks translations, examples and definitions apart; the other editions only lay them
# out.
_EDITIONS = ("src", "stardict", "dictd")


class _Release(NamedTuple):
    url: str
    sha512: str | None


@dataclass(frozen=True)
class FreeDict:
    """The latest release of one dictionary."""

    name: str  # such as `deu-eng`

    @property
    def members(self) -> tuple[str, ...]:
        return tuple(
            f"*{self.name}.{suffix}"
            for suffix in ("tei", "ifo", "idx*", "index", "dict", "dict.dz")
        )

    def download(self) -> Path:
        releases = self._releases()
        for edition in _EDITIONS:
            if release := releases.get(edition):
                archive = fetch_url(release.url)
                verify(archive, release.sha512, release.url, "sha512")
                return archive
        raise SourceMissing(f"FreeDict has no dictionary {self.name}.")

    def _releases(self) -> dict[str, _Release]:
        database = fetch_url(DATABASE)
        try:
            return {
                release["platform"]: _Release(release["URL"], release.get("checksum"))
                for entry in json.loads(database.read_bytes())
                if entry.get("name") == self.name
                for release in entry["releases"]
            }
        except (ValueError, KeyError, TypeError, AttributeError) as error:
            raise SourceMissing(
                f"{DATABASE} is not the list that it used to be ({error!r})."
            ) from error
        finally:
            # It changes with every release.
            database.unlink(missing_ok=True)
