"""How often English phrases get an accepted German wording: from an engine, the pack, and both."""

import statistics

from motjuste.catalogue import cache_folder
from motjuste.evaluation.problems import read_phrase_problems
from motjuste.evaluation.sameness import judge
from services.engine.service import EngineService, open_backends
from shared.contracts.engine import PhraseToTranslate, Propose
from shared.settings import load_settings
from tests.benchmarks.measuring import evaluate, folders, pack_of
from tests.support.engines import SMALL_MODEL
from tests.support.servers import serve

MODELS = (SMALL_MODEL, "google/flan-t5-base")
PROBLEMS = 300
PATIENCE = 600  # seconds


def alone(model, problems):
    settings = load_settings({"MOTJUSTE_ENGINES": f"en-de={model}"})
    [backend] = open_backends(settings, lambda: cache_folder("engines"))
    phrases = [PhraseToTranslate(problem.query) for problem in problems]
    proposed = EngineService([backend], PATIENCE).propose(Propose(backend.summary, phrases))
    assert proposed.complete
    marks = [
        [judge("de").is_among(proposal.text, problem.accepted) for proposal in proposals]
        for problem, proposals in zip(problems, proposed.phrases, strict=True)
    ]
    first, five = (statistics.fmean(any(own[:places]) for own in marks) for places in (1, 5))
    return f"{100 * first:.1f} / {100 * five:.1f}"


def through(path, *client):
    figures = evaluate("phrases", path, "--count", PROBLEMS, *client)["groups"]["all"]
    return "{at1} / {at5}".format(**figures)


def main():
    data, work = folders(__doc__)
    pack = pack_of("german", data, work)
    path = data / "data/problems/phrases.en-de.test.jsonl"
    print("The pack alone:", through(path, "--pack", pack))
    for model in MODELS:
        print(f"{model} alone:", alone(model, read_phrase_problems(path)[:PROBLEMS]))
        with serve(pack, f"--engine=en-de={model}") as server:
            print(f"The pack with {model}:", through(path, "--url", server.url))


if __name__ == "__main__":
    main()
