"""Spanish."""

from shared.text.base import Language, words


class Spanish(Language):
    """Word lists, with "al" and "del" among the prepositions."""

    articles = words("el la los las un una unos unas")
    prepositions = words(
        """a al ante con contra de del desde durante en entre hacia hasta mediante para por según
        sin sobre tras"""
    )
    conjunctions = words("y e o u pero sino que si porque aunque cuando como mientras pues")
    negators = words("no ni nunca jamás tampoco ningún ninguno ninguna sin")
    modal_negators = words("ni nunca jamás tampoco")
    other_function_words = words(
        """yo me mí tú te ti él ella ello lo le se sí nos os nosotros nosotras vosotros ellos ellas
        les usted ustedes mi mis tu tus su sus nuestro nuestra nuestros nuestras vuestro vuestra
        este esta esto estos estas ese esa eso esos esas aquel aquella aquellos aquellas qué quien
        quién quienes cual cuál cuales cuyo cuya donde dónde cómo cuándo todo toda todos todas cada
        ser soy eres es somos son era eran fue fueron sido siendo será serán sería sea sean estar
        estoy está estamos están estaba estaban estuvo esté haber he has ha hemos han hay había
        habían habrá habría haya también muy ya aquí allí así algo alguien algn"""
    )
    light_words = words("poder más otro alguno mismo propio")
    numerals = words("dos tres cuatro cinco seis siete ocho nueve diez cien mil millón")
    abbreviations = words("sr sra srta dr dra ud uds pág núm art aprox av p ej")
    genitive_links = ("de", "del")
    negation = "no"
    placeholders = words("algn algo alguien")
    conjunction = "y"
    negative_prefixes = ("in", "im", "ir", "des")
    stemmer = "spanish"


LANGUAGE = Spanish("es")
