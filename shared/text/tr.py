"""Turkish."""

from shared.text.base import Language, words


class Turkish(Language):
    """I is the capital of ı, and İ of i. A name's endings follow an apostrophe."""

    prepositions = words("için ile gibi kadar göre karşı rağmen üzere dolayı beri")
    conjunctions = words("ve veya ya yahut ama fakat ancak çünkü eğer ki hem ise")
    negators = words("değil yok")
    other_function_words = words(
        """bir ben beni bana benim sen seni sana senin o onu ona onun onda ondan biz bizi bize bizim
        siz sizi size sizin onlar onları onlara onların bu bunu buna bunun bunlar şu şunu kendi her
        tüm bazı ne kim hangi nasıl nerede da de mı mi mu mü idi olan olarak"""
    )
    light_words = words("daha en çok diğer etmek yapmak olmak")
    numerals = words("iki üç dört beş altı yedi sekiz dokuz on yüz bin milyon milyar")
    abbreviations = words("dr prof doç av sn no vb vs bkz örn")
    compounds_end_in_head = True
    conjunction = "ve"
    dotless_i = True
    stemmer = "turkish"

    def _look_up(self, word: str) -> str:
        name, apostrophe, _ = word.partition("'")
        return name if apostrophe else super()._look_up(word)


LANGUAGE = Turkish("tr")
