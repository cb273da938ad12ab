"""German endings, as tables and as rules that need no corpus."""

import re
from collections.abc import Set
from typing import NamedTuple

from shared.contracts.syntax import Form

MASCULINE = 0
FEMININE = 1
NEUTER = 2
PLURAL = 3  # in the plural, gender makes no difference
GENDERS = (MASCULINE, FEMININE, NEUTER)

DEFINITE_ARTICLES = {
    "nomn": ("der", "die", "das", "die"),
    "accs": ("den", "die", "das", "die"),
    "datv": ("dem", "der", "dem", "den"),
    "gent": ("des", "der", "des", "der"),
}
_STRONG_ENDINGS = {
    "nomn": ("er", "e", "es", "e"),
    "accs": ("en", "e", "es", "e"),
    "datv": ("em", "er", "em", "en"),
    "gent": ("es", "er", "es", "er"),
}
_GENDER_ENDINGS = {
    FEMININE: re.compile("(?:..ung|heit|keit|schaft|.ion|tät|..enz|..anz|erin|..ik|erei)$"),
    NEUTER: re.compile("(?:...chen|...lein|..ium|...ment)$"),
    MASCULINE: re.compile("(?:ismus|...ling)$"),
}
_WITHOUT_ENDING = re.compile("k?ein|mein|sein|[Ii]hr|unser")
_INSEPARABLE = ("be", "emp", "ent", "er", "ge", "miss", "ver", "zer", "über", "unter", "wider")
_NEEDS_E = re.compile("(?:[dt]|[^aeiouäöülrhmn][mn]|ch[mn])$")


class StrongVerb(NamedTuple):
    """The third person's present and past, and the participle without its "ge"."""

    present: str
    past: str
    participle: str


_STRONG_VERBS = """
beginnen,beginnt,begann,begonnen bieten,bietet,bot,boten binden,bindet,band,bunden
bitten,bittet,bat,beten bleiben,bleibt,blieb,blieben brechen,bricht,brach,brochen
brennen,brennt,brannte,brannt bringen,bringt,brachte,bracht denken,denkt,dachte,dacht
empfehlen,empfiehlt,empfahl,empfohlen essen,isst,aß,gessen fahren,fährt,fuhr,fahren
fallen,fällt,fiel,fallen fangen,fängt,fing,fangen finden,findet,fand,funden
fliegen,fliegt,flog,flogen fliehen,flieht,floh,flohen fließen,fließt,floss,flossen
geben,gibt,gab,geben gehen,geht,ging,gangen gelingen,gelingt,gelang,gelungen
gelten,gilt,galt,golten genießen,genießt,genoss,genossen geschehen,geschieht,geschah,geschehen
gewinnen,gewinnt,gewann,gewonnen gleichen,gleicht,glich,glichen greifen,greift,griff,griffen
haben,hat,hatte,habt halten,hält,hielt,halten heben,hebt,hob,hoben heißen,heißt,hieß,heißen
helfen,hilft,half,holfen kennen,kennt,kannte,kannt klingen,klingt,klang,klungen
kommen,kommt,kam,kommen laden,lädt,lud,laden lassen,lässt,ließ,lassen laufen,läuft,lief,laufen
leiden,leidet,litt,litten leihen,leiht,lieh,liehen lesen,liest,las,lesen liegen,liegt,lag,legen
meiden,meidet,mied,mieden messen,misst,maß,messen nehmen,nimmt,nahm,nommen
nennen,nennt,nannte,nannt raten,rät,riet,raten reißen,reißt,riss,rissen rufen,ruft,rief,rufen
scheiden,scheidet,schied,schieden scheinen,scheint,schien,schienen
schieben,schiebt,schob,schoben schießen,schießt,schoss,schossen schlafen,schläft,schlief,schlafen
schlagen,schlägt,schlug,schlagen schließen,schließt,schloss,schlossen
schneiden,schneidet,schnitt,schnitten schreiben,schreibt,schrieb,schrieben
schreiten,schreitet,schritt,schritten schwinden,schwindet,schwand,schwunden
sehen,sieht,sah,sehen singen,singt,sang,sungen sinken,sinkt,sank,sunken sitzen,sitzt,saß,sessen
sprechen,spricht,sprach,sprochen springen,springt,sprang,sprungen stehen,steht,stand,standen
stehlen,stiehlt,stahl,stohlen steigen,steigt,stieg,stiegen sterben,stirbt,starb,storben
stoßen,stößt,stieß,stoßen streichen,streicht,strich,strichen streiten,streitet,stritt,stritten
tragen,trägt,trug,tragen treffen,trifft,traf,troffen treiben,treibt,trieb,trieben
treten,tritt,trat,treten trinken,trinkt,trank,trunken tun,tut,tat,tan
vergessen,vergisst,vergaß,vergessen verlieren,verliert,verlor,verloren
wachsen,wächst,wuchs,wachsen weisen,weist,wies,wiesen werben,wirbt,warb,worben
werden,wird,wurde,worden werfen,wirft,warf,worfen wissen,weiß,wusste,wusst
ziehen,zieht,zog,zogen zwingen,zwingt,zwang,zwungen"""
STRONG_VERBS = {
    parts[0]: StrongVerb(*parts[1:])
    for parts in (entry.split(",") for entry in _STRONG_VERBS.split())
}


def gender_by_ending(noun: str) -> int | None:
    """None unless the ending leaves hardly any doubt."""
    return next((gender for gender, ending in _GENDER_ENDINGS.items() if ending.search(noun)), None)


def determiner_ending(case: str, gender: int, like_ein: bool) -> str:
    ending = _STRONG_ENDINGS[case][gender]
    is_bare = (case == "nomn" and gender == MASCULINE) or (case != "gent" and ending == "es")
    return "" if like_ein and is_bare else ending


def adjective_ending(determiner: str, case: str, gender: int) -> str:
    """Strong where no determiner shows the case, and else weak."""
    strong = _STRONG_ENDINGS[case][gender]
    if determiner in ("", "ohne") or _WITHOUT_ENDING.fullmatch(determiner):
        return "en" if case == "gent" and strong == "es" else strong
    is_subject_form = case == "nomn" or (case == "accs" and gender != MASCULINE)
    return "e" if is_subject_form and gender != PLURAL else "en"


def plural_candidates(noun: str, gender: int) -> list[str]:
    """The plurals that a folded noun may have. Of those that exist, the first is right."""
    mutated = re.sub("(?:au|[aou])(?=[^aeiouäöü]*(?:e[lrn])?$)", _umlaut, noun)
    if noun.endswith(("um", "us", "ma")) and len(noun) > 4:
        foreign = [noun[:-1] + "en" if noun.endswith("a") else noun[:-2] + "en"]
    else:
        foreign = [f"{noun}se"] if noun.endswith("nis") else []
    if gender == FEMININE:
        weak = "n" if noun.endswith(("e", "el", "er")) else "nen" if noun.endswith("in") else "en"
        return [*foreign, noun + weak, f"{mutated}e", mutated, f"{noun}s"]
    if noun.endswith("e"):
        return [f"{noun}n", noun]
    if noun.endswith(("el", "er", "en")):
        return [mutated, noun] if mutated != noun else [noun]
    return [*foreign, f"{mutated}er", f"{mutated}e", f"{noun}e", f"{noun}en", f"{noun}s"]


def _umlaut(vowel: re.Match[str]) -> str:
    return {"a": "ä", "o": "ö", "u": "ü", "au": "äu"}[vowel[0]]


def separable_prefix(verb: str, particles: Set[str]) -> str:
    prefixes = [word for word in particles if verb.startswith(word) and len(verb) > len(word) + 4]
    return "" if verb.startswith("antwort") else max(prefixes, key=len, default="")


def conjugate(verb: str, form: Form, plural: bool, particles: Set[str]) -> str:
    """In the third person, with any separable prefix still joined."""
    if form in (Form.PLAIN, Form.IMPERATIVE) or (form == Form.PRESENT and plural):
        return verb
    if form == Form.ACTIVE_PARTICIPLE:
        return f"{verb}d"
    prefix = separable_prefix(verb, particles)
    rest = verb[len(prefix) :]
    parts = _principal_parts(rest)
    if form == Form.PRESENT:
        return prefix + parts.present
    if form == Form.PAST:
        return prefix + (f"{parts.past.removesuffix('e')}en" if plural else parts.past)
    is_prefixed = rest.startswith(_INSEPARABLE) and rest not in ("geben", "gehen", "gelten")
    takes_ge = not (is_prefixed or rest.endswith("ieren"))
    return prefix + ("ge" if takes_ge else "") + parts.participle


def _principal_parts(verb: str) -> StrongVerb:
    for prefix in ("", *_INSEPARABLE):
        if verb.startswith(prefix) and (strong := STRONG_VERBS.get(verb[len(prefix) :])):
            return StrongVerb(*(prefix + part for part in strong))
    stem = re.sub("e?n$", "", verb)
    stem += "e" if _NEEDS_E.search(stem) else ""
    return StrongVerb(present=f"{stem}t", past=f"{stem}te", participle=f"{stem}t")
