"""The other aspect of a Russian verb, guessed from its spelling."""

import re

# A perfective verb's ending, and what its imperfective partner may have in its place.
_LISTED = """
    ить:ять ить:ать ить:ивать ить:лять ить:ливать ать:ывать ать:авать ать:ивать ять:ивать ыть:ывать
    еть:евать еть:ать нуть:ать нуть:гать нуть:дать нуть:ивать овать:овывать тить:щать тить:чать
    тить:чивать стить:щать стить:скать дить:ждать дить:жать зить:жать сить:шать сить:шивать
    нять:нимать чать:чинать звать:зывать брать:бирать рвать:рывать слать:сылать вести:водить
    нести:носить везти:возить йти:ходить ложить:лагать ложить:кладывать пасть:падать сечь:секать
    влечь:влекать стичь:стигать ботать:батывать строить:страивать смотреть:сматривать
    прийти:приходить пойти:идти взять:брать положить:класть поймать:ловить сказать:говорить
"""
_ENDINGS = [pair.split(":") for pair in _LISTED.split()]
# Prefixes that often add nothing but the aspect: "сделать", "поставить", "написать".
_PREFIXES = ("с", "по", "на")
_INFINITIVE = re.compile(r"(.+(?:ть|ти|чь))(ся|сь)?")


def other_aspects(lemma: str) -> list[str]:
    """Most of the guesses are no words, so each must be looked up."""
    infinitive = _INFINITIVE.fullmatch(lemma)
    if infinitive is None:
        return []
    verb = infinitive[1]
    guesses = [
        verb.removesuffix(own) + other
        for perfective, imperfective in _ENDINGS
        for own, other in ((perfective, imperfective), (imperfective, perfective))
        if verb.endswith(own)
    ]
    guesses += [verb.removeprefix(prefix) for prefix in _PREFIXES if verb.startswith(prefix)]
    guesses += [prefix + verb for prefix in _PREFIXES]
    if infinitive[2]:
        guesses = [guess + ("сь" if guess.endswith("и") else "ся") for guess in guesses]
    return list(dict.fromkeys(guesses))
