"""Keys saved, by `motjuste evaluate typing`: by method, and with a live memory."""

from tests.benchmarks.measuring import evaluate, folders, pack_of

HANSARD_PAIRS = 250  # of 1,000; every method types them twice
JOB_PAIRS = 600


def report(title, *arguments):
    print(title)
    for result in evaluate("typing", *arguments)["results"]:
        line = "  {variant}, {choices} shown: {saved:.1f}% saved, {phrases:,} phrases"
        print(line.format(**result), flush=True)


def main():
    data, work = folders(__doc__)
    report(
        "Hansard",
        data / "data/problems/typing.en-fr.test.tsv",
        *("--from", "en", "--to", "fr", "--count", HANSARD_PAIRS),
        *("--pack", pack_of("hansard", data, work)),
    )
    job = (
        data / "data/memories/covid.en-ru.tsv.xz",
        *("--from", "en", "--to", "ru", "--count", JOB_PAIRS, "--variant", "learned"),
        *("--choices", 1, "--pack", pack_of("news-memory", data, work)),
    )
    report("A job, with no live memory", *job)
    report("The same, with one", *job, "--learn")


if __name__ == "__main__":
    main()
