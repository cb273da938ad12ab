"""How a build grows: a tenth of the corpus, all of it, and 200 million words."""

import itertools
import lzma
import shutil

from tests.benchmarks.measuring import WHOLE_SECONDS, build, folders, recipe_text

# Copies of the English text that bring the whole to over 200 million words.
COPIES = 4


def with_corpora(data, work, name, change):
    """The news recipe, with each corpus's lines passed through `change(file name, lines)`."""
    text, folder = recipe_text(data), work / f"{name}-text"
    folder.mkdir(exist_ok=True)
    for path in data.glob("data/corpora/*.xz"):
        if str(path) in text:
            with (
                lzma.open(path, "rt", newline="\n") as lines,
                (folder / path.stem).open("w") as file,
            ):
                file.writelines(change(path.name, lines))
            text = text.replace(str(path), str(folder / path.stem))
    (work / f"{name}.toml").write_text(text)
    built = build(work / f"{name}.toml", work / name)
    shutil.rmtree(folder)
    shutil.rmtree(work / name)
    return built


def dealt(line, hands):
    """Each sentence with its inner words dealt into so many hands: a new sentence, with new
    pairs."""
    sentences = (sentence.split(" ") for sentence in line.rstrip("\n").split(". "))
    inner = (
        [words[0], *(word for hand in range(hands) for word in words[1:][hand::hands])]
        for words in sentences
    )
    return ". ".join(map(" ".join, inner)) + "\n"


def enlarged(name, lines):
    for line in lines:
        yield line
        yield from (dealt(line, hands) for hands in range(2, 2 + COPIES * name.startswith("en")))


def main():
    data, work = folders(__doc__)
    print(
        "A tenth:",
        tenth := with_corpora(
            data, work, "tenth", lambda _, lines: itertools.islice(lines, 0, None, 10)
        ),
    )
    if not (work / WHOLE_SECONDS).exists():
        (work / WHOLE_SECONDS).write_text(
            str(build(data / "recipes/news.toml", work / "news").seconds)
        )
    ratio = float((work / WHOLE_SECONDS).read_text()) / tenth.seconds
    print(f"All of it takes {ratio:.1f} times as long")
    print("Enlarged:", with_corpora(data, work, "enlarged", enlarged))


if __name__ == "__main__":
    main()
