"""Italian."""

from shared.text.base import Language, words

_CONTRACTED = " ".join(
    stem + article
    for stem in ("a", "da", "de", "ne", "su")
    for article in ("l", "llo", "lla", "ll'", "i", "gli", "lle")
)


class Italian(Language):
    """Word lists, and elided articles and prepositions as words of their own."""

    articles = words("il lo la l' i gli le un uno una un'")
    prepositions = words(
        f"""a ad con col contro da di d' dopo durante fra in per presso senza senz' sopra sotto su
        tra verso {_CONTRACTED}"""
    )
    conjunctions = words("e ed o od oppure ma però che se perché poiché quando come com' mentre")
    negators = words("non né mai nessun nessuno nessuna nessun' senza senz'")
    modal_negators = words("né mai")
    other_function_words = words(
        """io me mi m' tu te ti t' lui lei esso essa si s' sé noi ci c' voi vi v' loro essi li ne
        n' mio mia miei mie tuo tua tuoi tue suo sua suoi sue nostro nostra nostri nostre vostro
        vostra questo questa questi queste quest' quel quello quella quelli quelle quei quell' ciò
        chi cui quale quali dove dov' cos' tutto tutta tutti tutte tutt' ogni essere sono è siamo
        siete era erano fu sarà saranno sarebbe sia siano stata stati avere ho hai ha abbiamo
        avete hanno aveva avevano avrà avrebbe abbia anche anch' molto già qui lì là così qualcosa
        qualcuno qc qn"""
    )
    light_words = words("potere più altro alcuno stesso proprio")
    numerals = words("due tre quattro cinque sei sette otto nove dieci cento mille milione")
    abbreviations = words("sig dott prof avv ing on art pag n p es")
    genitive_links = ("di", "d'", "del", "dello", "della", "dell'", "dei", "degli", "delle")
    negation = "non"
    placeholders = words("qc qn qcs qcn")
    conjunction = "e"
    negative_prefixes = ("in", "im", "il", "ir", "dis")
    elisions = "(?:a|da|de|ne|su|que)ll|quest|nessun|senz|tutt|anch|com|cos|dov|un|[cdlmnstv]"
    stemmer = "italian"


LANGUAGE = Italian("it")
