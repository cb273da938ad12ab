"""Portuguese, of Brazil and of Portugal."""

import re

from shared.text.base import Language, words

_CONTRACTED = "ao aos à às do da dos das no na nos nas num numa dum duma pelo pela pelos pelas"
# Consonants that Portugal wrote, unspoken, until the agreement of 1990: acção, projecto, óptimo.
_SILENT_CONSONANT = re.compile("(?<=[aeioáéó])[cp](?=[çt])")


class Portuguese(Language):
    """Word lists, with the prepositions that have swallowed an article."""

    articles = words("o a os as um uma uns umas")
    prepositions = words(
        f"""a após até com contra de desde durante em entre para perante por sem sob sobre
        {_CONTRACTED}"""
    )
    conjunctions = words("e ou mas que se porque pois embora quando como enquanto porém")
    negators = words("não nem nunca jamais nenhum nenhuma sem")
    modal_negators = words("nem nunca jamais")
    other_function_words = words(
        """eu me mim tu te ti ele ela lhe si nós vós vos eles elas lhes você vocês meu minha meus
        minhas teu tua seu sua seus suas nosso nossa nossos nossas dele dela deles delas este esta
        isto estes estas esse essa isso esses essas aquele aquela aquilo deste desta desse dessa
        disso neste nesta nesse nessa quem qual quais cujo cuja onde todo toda todos todas tudo cada
        ser sou é somos são era eram foi foram sido sendo será serão seria seja sejam estar estou
        está estamos estão estava estavam esteve ter tenho tem temos têm tinha tinham terá há havia
        também muito já aqui ali lá assim algo alguém"""
    )
    light_words = words("poder mais outro algum mesmo próprio")
    numerals = words("dois duas três quatro cinco seis sete oito nove dez cem mil milhão")
    abbreviations = words("sr sra dr dra prof eng exmo exma pág art av p ex")
    genitive_links = ("de", "do", "da", "dos", "das")
    negation = "não"
    placeholders = words("algo alguém")
    conjunction = "e"
    negative_prefixes = ("in", "im", "ir", "des")
    stemmer = "portuguese"

    def standard_spelling(self, lemma: str) -> str:
        return _SILENT_CONSONANT.sub("", super().standard_spelling(lemma))


LANGUAGE = Portuguese("pt")
