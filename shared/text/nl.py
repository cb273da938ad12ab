"""Dutch."""

from shared.text.base import Language, words


class Dutch(Language):
    """Word lists, separable verbs and closed compounds."""

    articles = words("de het een")
    prepositions = words(
        """aan achter bij binnen boven buiten door in met na naar naast om onder op over per sinds
        te tegen ten ter tijdens tot tussen uit van vanaf via volgens voor zonder"""
    )
    particles = words(
        "aan af bij door in mee na neer om op over samen terug toe uit vast voor voort weg"
    )
    conjunctions = words("en of maar want dus dat als dan omdat hoewel terwijl toen zodat zoals")
    negators = words("niet geen zonder noch")
    other_function_words = words(
        """ik me mij mijn jij je jou jouw u uw hij hem zijn zij ze haar wij we ons onze jullie hun
        hen zich men dit deze die wat wie welk welke waar hoe er hier daar ben bent is was waren
        geweest heb hebt heeft hebben had hadden word wordt worden werd werden zal zullen zou zouden
        kan kunnen kon konden moet moeten mag mogen wil willen ook nog al alle elk elke zo zeer wel
        toch iets iemand"""
    )
    light_words = words("meer ander enkel eigen heel")
    numerals = words("twee drie vier vijf zes zeven acht negen tien")
    separable_verbs = True
    infinitive_ending = "n"
    abbreviations = words("dhr mevr mw dr prof mr ir drs bijv bv nr blz ca st")
    genitive_links = ("van",)
    compounds_end_in_head = True
    negation = "niet"
    conjunction = "en"
    negative_prefixes = ("on", "wan")
    compound_links = ("", "s", "en", "e")
    stemmer = "dutch"


LANGUAGE = Dutch("nl")
