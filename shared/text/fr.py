"""French."""

from shared.text.base import Language, words


class French(Language):
    """Word lists, and elided clitics as words of their own."""

    articles = words("le la les l' un une des du")
    prepositions = words(
        """à au aux après avant avec chez contre dans de d' depuis dès en entre envers jusqu' jusque
        malgré par parmi pendant pour sans selon sous sur vers"""
    )
    conjunctions = words(
        "et ou mais donc or ni car que qu' si quand comme lorsque lorsqu' puisque puisqu' parce"
    )
    negators = words("ne n' pas jamais aucun aucune sans non")
    other_function_words = words(
        """je j' me m' moi tu te t' toi il elle on nous vous ils elles se s' soi lui leur leurs eux
        y ce c' cet cette ces ceci cela ça celui celle ceux celles mon ma mes ton ta tes son sa ses
        notre nos votre vos qui quoi dont où quel quelle quels quelles lequel laquelle lesquels tout
        toute tous toutes être suis es est sommes êtes sont étais était étions étaient été sera
        seront serait soit avoir ai as a avons avez ont avais avait avaient eu aura auront aurait
        ait aussi très là ici qqn qqch"""
    )
    light_words = words("pouvoir plus autre quelque même chaque")
    numerals = words("deux trois quatre cinq six sept huit dix")
    abbreviations = words("m mm mme mlle dr me art cf p st ste")
    genitive_links = ("de", "d'", "du", "des")
    negation = "ne pas"
    conjunction = "et"
    negative_prefixes = ("in", "im", "il", "ir", "dé", "dés", "mal", "mé")
    elisions = "jusqu|lorsqu|puisqu|quoiqu|qu|[cdjlmnst]"
    no_break_before = "»:;!?%"
    no_break_after = "«"
    stemmer = "french"


LANGUAGE = French("fr")
