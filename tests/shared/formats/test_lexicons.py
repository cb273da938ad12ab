import gzip
import struct

import numpy as np
import pytest

from shared.errors import FileError
from shared.formats.records import Slot, Tagged, WordNetLemma
from shared.formats.semantic.usas import read_usas
from shared.formats.semantic.word2vec import read_vectors
from shared.formats.semantic.wordnet import read_wordnet
from tests.support.files import put, tarred, wordnet


def test_usas_words_keep_their_tags_in_order_with_a_universal_part_of_speech(tmp_path):
    path = put(
        tmp_path,
        "a.tsv",
        'lemma\tpos\tsemantic_tags\nответ\tS\tQ2.2 A2.2/X4\n"\tPUNCT\tZ9\nда\tPART\t\n',
    )
    assert list(read_usas(path)) == [
        Tagged((Slot("ответ", "NOUN"),), ("Q2.2", "A2.2/X4")),
        Tagged((Slot('"'),), ("Z9",)),
    ]


def test_usas_templates_have_wildcards_and_optional_slots(tmp_path):
    path = put(tmp_path, "a.tsv", "mwe_template\tsemantic_tags\ngiv*_VERB {ADV/PRON} up_*\tT2-\n")
    slots = (Slot("giv*", "VERB"), Slot("*", "ADV/PRON", optional=True), Slot("up"))
    assert list(read_usas(path)) == [Tagged(slots, ("T2-",))]


def test_another_table_is_not_taken_for_a_usas_lexicon(tmp_path):
    with pytest.raises(FileError, match="a header with `semantic_tags`"):
        list(read_usas(put(tmp_path, "a.tsv", "day\tдень\n")))


def test_wordnet_orders_fields_by_use_and_links_words_not_synsets(tmp_path):
    lemmas = {
        found.lemma: found for found in read_wordnet(put(tmp_path, "wn.tgz", tarred(wordnet())))
    }
    fields = ("verb.communication", "noun.communication")
    assert lemmas["answer"] == WordNetLemma("answer", fields, ("question",), (), ("reply",))
    assert lemmas["reply"].antonyms == ()
    assert lemmas["well off"].fields == ("adj.all",)


def test_an_incomplete_wordnet_names_what_it_lacks(tmp_path):
    with pytest.raises(FileError, match=r"it has no data\.verb"):
        list(read_wordnet(put(tmp_path, "data.noun", "").parent))


def navec():
    vocabulary = struct.pack("<3I", 2, 5, 9) + "ночь\nдень".encode()
    # Two parts of one dimension, two centroids each.
    centroids = np.array([[1, -3], [0.5, 2]], "<f4")
    quantised = struct.pack("<4I", 2, 2, 2, 2) + bytes([1, 0, 0, 1]) + centroids.tobytes()
    return tarred(
        {"meta.json": "{}", "vocab.bin": gzip.compress(vocabulary), "pq.bin": quantised}, ""
    )


@pytest.mark.parametrize(
    "content",
    [
        "2 2\nдень_NOUN 1 2.0 \nночь_NOUN -3 5e-1 \n",
        "день 1 2\r\nночь -3 0.5",
        b"2 2\n"
        + "день ".encode()
        + struct.pack("<2f", 1, 2)
        + "\nночь ".encode()
        + struct.pack("<2f", -3, 0.5),
        navec(),
    ],
    ids=["word2vec", "glove", "binary", "navec"],
)
def test_vectors_read_alike_in_every_format(tmp_path, content):
    path = put(tmp_path, "vectors", content)
    words, matrix = read_vectors(path)
    assert (words, matrix.tolist(), matrix.dtype) == (
        ["день", "ночь"],
        [[1, 2], [-3, 0.5]],
        np.float32,
    )
    assert read_vectors(path, limit=1).words == ["день"]


def test_a_short_vector_names_its_line(tmp_path):
    with pytest.raises(FileError, match="line 3: expected a word and 2 numbers, found 1"):
        read_vectors(put(tmp_path, "vectors", "2 2\na 1 2\nb 1\n"))
