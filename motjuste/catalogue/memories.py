"""The catalogue's translation memories."""

from functools import partial

from motjuste.catalogue.packages import Address, Debian
from motjuste.catalogue.parallel import Edition, TranslatedManual, keep_prose
from motjuste.catalogue.record import Resource, from_debian
from shared.formats.languages import english_name

OPUS = "https://object.pouta.csc.fi/OPUS-{}/{}/moses/{}-{}.txt.zip"

_LIBREOFFICE = "4:7.4.7-1+deb12u14"


def _libreoffice_help(folder: str, sha256: str) -> Edition:
    package = Debian(f"libreoffice-help-{folder.lower()}", _LIBREOFFICE, sha256, ())
    return Edition(folder.partition("-")[0], package, f"help/{folder}/text")


def _help_memory(code: str, sha256: str, megabytes: float) -> Resource:
    english_sha256 = "8faa840285734d6cfe1ed25537b48f07e74bd6412e3917bf8e5f8a653f7b3712"
    manual = TranslatedManual(
        _libreoffice_help("en-US", english_sha256),
        _libreoffice_help(code, sha256),
        "//*[self::p or self::h1 or self::h2 or self::h3][contains(@id, '_id')]",
    )
    title = f"LibreOffice's help in English and {english_name(code)}"
    return Resource(title, "MPL-2.0", megabytes, (manual,))


def _handbook_memory(code: str, folder: str) -> Resource:
    sha256 = "3d5dbeac1f1afc9c094eab9d0f701f6ecff99c4927d5a4794cf6c85678134faa"
    package = Debian("debian-handbook", "11.20220922", sha256, ())
    manual = TranslatedManual(
        Edition("en", package, "html/en-US"),
        Edition(code, package, f"html/{folder}"),
        "//div[@class='para'][not(.//div)]",
    )
    title = f"Hertzog and Mas's Debian Administrator's Handbook in English and {english_name(code)}"
    return Resource(title, "GPL-2.0-or-later or CC-BY-SA-3.0", 34.8, (manual,))


def _cataclysm_memory(code: str) -> Resource:
    return Resource(
        f"Descriptions and dialogue from the game Cataclysm in English and {english_name(code)}",
        "CC-BY-SA-3.0",
        29.7,
        from_debian(
            "cataclysm-dda-data",
            "0.F-3-9",
            "cd0c097169fe364fdb6bcdab77663d24920a063387ce2fbf1b5d3be01c141105",
            f"{code}/LC_MESSAGES/cataclysm-dda.mo",
        ),
        prepare=partial(keep_prose, code),
    )


MEMORIES = {
    "libreoffice-ru": Resource(
        "LibreOffice's interface in English and Russian: 18,000 units",
        "MPL-2.0",
        0.9,
        from_debian(
            "libreoffice-l10n-ru",
            _LIBREOFFICE,
            "01aec00c0f12f13994df49a0f41b8955bc93de1abf27acb281bc19a4c8feeae7",
            "LC_MESSAGES/*.mo",
        ),
        stand_in="tico-19-ru",
    ),
    "libreoffice-de": Resource(
        "LibreOffice's interface in English and German: 18,000 units",
        "MPL-2.0",
        0.9,
        from_debian(
            "libreoffice-l10n-de",
            _LIBREOFFICE,
            "aee22c8e3b3c0431f6e1b0bc66f757ba36c860e2651a05eb050fde4897f06548",
            "LC_MESSAGES/*.mo",
        ),
    ),
    "libreoffice-help-ru": _help_memory(
        "ru", "5a2f75d5b0dfcf660275070647af528a81be28b5d3e9c3ec2d419ef5518db7a2", 5.1
    ),
    "libreoffice-help-de": _help_memory(
        "de", "00490b63c509ac96f7f212d6a6e40452d3e0d1f97ccf4b824dd5ec4c01e8277f", 5.0
    ),
    "debian-handbook-ru": _handbook_memory("ru", "ru-RU"),
    "debian-handbook-de": _handbook_memory("de", "de-DE"),
    "cataclysm-ru": _cataclysm_memory("ru"),
    "cataclysm-de": _cataclysm_memory("de"),
    "tico-19-ru": Resource(
        "TICO-19's texts on COVID-19 in English and Russian: 3,000 units",
        "CC0-1.0",
        0.4,
        (Address(OPUS.format("tico-19", "v2020-10-28", "en", "ru")),),
    ),
}
