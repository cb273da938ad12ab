"""English."""

import re

from shared.text.base import Language, Reading, words

# Forms that belong to two words, the likelier first, and forms that the lemmatiser gives to the
# wrong one.
_IRREGULAR_LISTED = """
    left:leave|left saw:see|saw found:find|found felt:feel|felt fell:fall|fell rose:rise|rose
    lives:life|live leaves:leave|leaf lay:lay|lie bore:bear|bore born:born|bear bound:bound|bind
    won:win wound:wound|wind ground:ground|grind shot:shoot|shot thought:think|thought
    spoke:speak broke:break|broke bit:bit|bite lit:light stole:steal drove:drive
    means:mean|means media:media|medium worse:bad|worse worst:bad|worst better:good|better|well
    best:good|best later:later|late latest:late|latest less:less|little least:least|little
    earlier:early|earlier further:further|far news:news goods:goods|good arms:arm|arms
    united:united|unite bases:base|basis drunk:drunk|drink evening:evening morning:morning
    dying:die lying:lie politics:politics economics:economics headquarters:headquarters
    series:series gone:go wives:wife greed:greed bare:bare measles:measles capita:capita
"""
_IRREGULAR = {
    form: lemmas.split("|") for form, lemmas in re.findall(r"(\w+):(\S+)", _IRREGULAR_LISTED)
}
# simplemma's dictionary gives the forms of these words an obsolete spelling as their lemma: "growe"
# for "growing". They lose their last letter.
_OBSOLETE_LEMMAS = words(
    """abutt annexe asse assaile cancell conn crafte crosse deposite develope dinge dispell drenche
    extoll fixe growe guarde interne labell lense longe masse mimick mixe modell panick playe
    politick preferr proclaime recoupe signall singe smoothe springe sweare swinge thanke thinke
    traffick travell unfolde winge"""
)
# And these need a final "e".
_CLIPPED_LEMMAS = words("budg determin tranch")
_VOWEL = re.compile("[aeiouy]")
# British endings and the American ones that they answer to.
_BRITISH = re.compile(
    r"(?<=\w{3})(?:is(?=e$|ation|ing|ed$|er$)|ys(?=e$)|our|tre$|ence$|mme$|ogue$)"
)
_AMERICAN = {
    "is": "iz",
    "ys": "yz",
    "our": "or",
    "tre": "ter",
    "ence": "ense",
    "mme": "m",
    "ogue": "og",
}
# The share of a participle or gerund that goes to its second reading, as an adjective, noun or
# verb.
SECOND_READING = 0.3
# Shorter words only look like participles ("king", "bed"), or like their plurals ("things").
SHORTEST_PARTICIPLE = 5
SHORTEST_GERUND_PLURAL = 7
SHORTEST_VERB_STEM = 3


class English(Language):
    """Phrasal verbs, British and American spellings, and participles that are also nouns."""

    articles = words("a an the")
    prepositions = words(
        """about above across after against along amid among amongst around as at before behind
        below beneath beside between beyond by despite down during except for from in inside into of
        off on onto out over per since than through throughout to toward towards under unlike until
        up upon via with within without"""
    )
    particles = words(
        "about across ahead along apart around aside away back down forward in off on out over up"
    )
    conjunctions = words(
        "and or but nor so yet if because although though while whereas whether unless that when"
    )
    negators = words(
        """not no neither nor without cannot can't couldn't didn't doesn't don't hadn't hasn't
        haven't isn't aren't wasn't weren't won't wouldn't shouldn't mustn't ain't"""
    )
    other_function_words = words(
        """i me my mine myself we us our ours ourselves you your yours yourself yourselves he him
        his himself she her hers herself it its itself they them their theirs themselves oneself
        one's this these those what which who whom whose where why how there here then am is are was
        were be been being have has had having do does did will would shall should can could may
        might must some any each every all both either such also very too just i'm i've i'd i'll
        we're we've we'd we'll you're you've you'd you'll he's he'd he'll she's she'd she'll it's
        it'll they're they've they'd they'll that's there's here's what's who's let's s t mr mrs ms
        smb smth sb sth someone somebody something"""
    )
    modal_negators = words("cannot can't couldn't won't wouldn't shouldn't mustn't neither nor")
    light_words = words("other another more most even still only own")
    numerals = words(
        "one two three four five six seven eight nine ten hundred thousand million billion"
    )
    phrasal_particles = words("up out off down")
    before_nominals = words("a an the its their our your my his very every another no")
    before_verbs = words("i he she we they you who have has had having")
    after_verbs = words("a an the its their our your my his him them us me by")
    abbreviations = words(
        """mr mrs ms dr prof sen rep gov gen lt col sgt capt adm rev st jr sr vs v inc corp co no mt
        ft jan feb aug sept oct nov dec calif fla"""
    )
    genitive_links = ("of",)
    compounds_end_in_head = True
    negation = "not"
    infinitive_marker = "to"
    placeholders = words("smb smth sb sth sb./sth sth./sb sb/sth")
    conjunction = "and"
    negative_prefixes = ("un", "in", "im", "il", "ir", "dis", "non", "non-")
    decimal_sign = "."
    stemmer = "english"

    def is_content(self, form: str) -> bool:
        return form == "US" or super().is_content(form)

    def analyse(self, form: str) -> tuple[Reading, ...]:
        return (Reading("u.s.", 1.0),) if form in ("US", "U.S.") else super().analyse(form)

    def standard_spelling(self, lemma: str) -> str:
        return _BRITISH.sub(lambda match: _AMERICAN[match[0]], super().standard_spelling(lemma))

    def voice(self, form: str) -> str:
        """By the ending alone: if "building" is a noun, its translations are no verbs, and stay as
        they are."""
        if len(form) < SHORTEST_PARTICIPLE:
            return ""
        if form.endswith("ing"):
            return "active"
        return "passive" if form.endswith("ed") else ""

    def participles(self, lemma: str, voice: str) -> list[str]:
        ending = "ing" if voice == "active" else "ed"
        return [
            stem + ending
            for stem in (lemma.removesuffix("e"), lemma, lemma + lemma[-1], lemma[:-1] + "i")
        ]

    def _analyse(self, folded: str, capital: bool) -> tuple[Reading, ...]:
        word = folded.removesuffix("'s") if folded not in self.stop_words else folded
        lemmas = _IRREGULAR.get(word) or self._regular(word)
        if len(lemmas) == 1:
            return (Reading(lemmas[0], 1.0),)
        rest = SECOND_READING / (len(lemmas) - 1)
        return (
            Reading(lemmas[0], 1 - SECOND_READING),
            *(Reading(lemma, rest) for lemma in lemmas[1:]),
        )

    def _look_up(self, word: str) -> str:
        lemma = super()._look_up(word)
        return lemma if lemma == word else _respelled(lemma)

    def _regular(self, word: str) -> list[str]:
        lemma = self._look_up(word)
        if "-" in word and "-" not in lemma:
            return [word]
        if word.endswith("ings") and len(word) >= SHORTEST_GERUND_PLURAL:
            return [word[:-1]]
        if not word.endswith(("ing", "ed")) or word in self.stop_words:
            return [lemma]
        if lemma != word:
            return [lemma, word]
        verb = self._verb_behind(word)
        return [word, verb] if verb else [word]

    def _verb_behind(self, word: str) -> str:
        """The verb of a participle that is listed as a word of its own, as "building" is."""
        stem = word.removesuffix("ing") if word.endswith("ing") else word.removesuffix("ed")
        if len(stem) < SHORTEST_VERB_STEM or not _VOWEL.search(stem) or word.endswith("eed"):
            return ""
        for other in (stem + "ed", stem + "ing", stem + "es", stem + "s"):
            verb = self._simplemma.get_lemma(other, "en") if other != word else None
            if verb and verb.lower() != other:
                is_listed = self._simplemma.is_dictionary_member(other, "en")
                return _respelled(verb.lower()) if is_listed else ""
        return ""


def _respelled(lemma: str) -> str:
    if lemma in _OBSOLETE_LEMMAS:
        return lemma[:-1]
    return lemma + "e" if lemma in _CLIPPED_LEMMAS else lemma


LANGUAGE = English("en")
