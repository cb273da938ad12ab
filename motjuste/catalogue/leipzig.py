"""The Leipzig Corpora Collection. Its names follow no pattern across languages, so they are listed.

A series is published in sizes of 10K, 30K, 100K, 300K and 1M sentences, as far as its text goes.
"""

from typing import NamedTuple

ADDRESS = "https://downloads.wortschatz-leipzig.de/corpora/{}.tar.gz"

_SENTENCES = {"10K": 10_000, "30K": 30_000, "100K": 100_000, "300K": 300_000, "1M": 1_000_000}
_SENTENCES_A_MEGABYTE = 4000
# The size that a small recipe takes: about two million words, below which a direction is thin.
_SMALL_SIZE = "100K"

# For each language, the largest known edition of one series.
_LARGEST = {
    "af": "afr_wikipedia_2021_300K",
    "ar": "ara_web_2011_100K",
    "be": "bel_wikipedia_2021_300K",
    "bg": "bul_news_2020_1M",
    "ca": "cat_wikipedia_2021_100K",
    "cs": "ces_news_2020_1M",
    "cy": "cym_wikipedia_2021_100K",
    "da": "dan_news_2020_1M",
    "de": "deu_news_2020_1M",
    "el": "ell_news_2023_100K",
    "en": "eng_news_2020_1M",
    "eo": "epo_wikipedia_2021_300K",
    "es": "spa_news_2020_1M",
    "et": "est_news_2020_300K",
    "fa": "fas-ir_web-public_2019_100K",
    "fi": "fin_news_2020_1M",
    "fr": "fra_news_2020_1M",
    "ga": "gle_wikipedia_2021_30K",
    "gl": "glg_wikipedia_2021_300K",
    "gv": "glv_wikipedia_2021_10K",
    "he": "heb_news_2020_100K",
    "hi": "hin_mixed_2019_100K",
    "hr": "hrv_wikipedia_2021_300K",
    "hu": "hun_news_2020_1M",
    "hy": "hye_wikipedia_2021_1M",
    "id": "ind_wikipedia_2021_300K",
    "is": "isl_wikipedia_2021_100K",
    "it": "ita_news_2020_1M",
    "ja": "jpn-jp_web_2020_100K",
    "ka": "kat_wikipedia_2021_300K",
    "kk": "kaz_newscrawl_2016_100K",
    "ko": "kor_news_2019_1M",
    "la": "lat_wikipedia_2021_100K",
    "lb": "ltz_wikipedia_2021_100K",
    "lt": "lit_news_2020_300K",
    "lv": "lav_news_2020_300K",
    "mk": "mkd_wikipedia_2021_100K",
    "ms": "msa_wikipedia_2021_300K",
    "nb": "nor_wikipedia_2021_300K",
    "nl": "nld_news_2020_1M",
    "nn": "nno_wikipedia_2021_300K",
    "no": "nor_wikipedia_2021_300K",
    "pl": "pol_news_2020_1M",
    "pt": "por_news_2020_1M",
    "ro": "ron_news_2020_1M",
    "ru": "rus_news_2020_1M",
    "sk": "slk_wikipedia_2021_100K",
    "sl": "slv_wikipedia_2021_300K",
    "sq": "sqi_news_2020_1M",
    "sr": "srp_news_2020_10K",
    "sv": "swe_news_2020_1M",
    "sw": "swa_wikipedia_2021_100K",
    "th": "tha-th_web_2018_100K",
    "tl": "tgl_wikipedia_2021_100K",
    "tr": "tur_news_2020_1M",
    "uk": "ukr_news_2020_1M",
    "vi": "vie_wikipedia_2021_300K",
    "zh": "zho-cn_web_2015_100K",
}


class LeipzigCorpus(NamedTuple):
    """One download."""

    name: str
    sentences: int

    @property
    def url(self) -> str:
        return ADDRESS.format(self.name)

    @property
    def megabytes(self) -> float:
        return self.sentences / _SENTENCES_A_MEGABYTE


def leipzig_corpora(code: str) -> list[LeipzigCorpus]:
    """A language's small edition, then its large one if it has one. Empty if none is known."""
    if code not in _LARGEST:
        return []
    series, _, largest = _LARGEST[code].rpartition("_")
    sizes = [_SMALL_SIZE, largest] if _SENTENCES[largest] > _SENTENCES[_SMALL_SIZE] else [largest]
    return [LeipzigCorpus(f"{series}_{size}", _SENTENCES[size]) for size in sizes]
