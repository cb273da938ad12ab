"""The time and memory of a build, and of adding to it."""

import os
import shutil

from tests.benchmarks.measuring import WHOLE_SECONDS, build, folders, recipe_text


def additions(data, work):
    """Grown in a copy, so that the other benchmarks find both the plain pack and the one with a
    memory."""
    glossary = (
        f'\n[[dictionary]]\nsource = "ru"\ntarget = "en"\npath = "{data}/data/terms/g_ru_en.csv"\n'
    )
    for change, text in {
        "nothing": recipe_text(data),
        "a glossary-sized dictionary": recipe_text(data) + glossary,
        "a memory of 20,823 units": recipe_text(data, "news-memory.toml"),
    }.items():
        shutil.rmtree(work / "memory", ignore_errors=True)
        shutil.copytree(work / "news", work / "memory", copy_function=os.link)
        (work / "grown.toml").write_text(text)
        built = build(work / "grown.toml", work / "memory", fresh=False)
        print(f"Adding {change}: {built.seconds:.0f} s ({built.stages})")


def main():
    data, work = folders(__doc__)
    print("Whole pack:", whole := build(data / "recipes/news.toml", work / "news"))
    (work / WHOLE_SECONDS).write_text(str(whole.seconds))
    additions(data, work)


if __name__ == "__main__":
    main()
