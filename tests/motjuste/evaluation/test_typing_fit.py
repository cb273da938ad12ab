from dataclasses import astuple

from click.testing import CliRunner

from motjuste.evaluation.typing_fit import command
from services.completion.fitting.tasks import divide
from services.completion.live.mixture import MIXTURE_WEIGHTS
from services.completion.network import WEIGHTS
from shared.learning.weights import read_networks
from tests.support.completion import MEMORY, write_pairs

PLAN = """[[task]]
name = "small"
pairs = "pairs.tsv"
columns = ["en", "fr"]
source = "en"
target = "fr"
fitted = 100

[[job]]
name = "job"
pairs = "pairs.tsv"
columns = ["en", "fr"]
source = "en"
target = "fr"
memory = [0, 30]
translated = [[30, 70]]
every = 4
"""


def test_held_out_pairs_are_in_no_memory():
    memory, fitted, checked = astuple(divide(list(range(1000)), 100))
    assert (len(memory), len(fitted), len(checked), len({*memory, *fitted, *checked})) == (
        700,
        100,
        200,
        1000,
    )


def test_fitting_writes_weights_that_save_keys_and_have_the_shipped_inputs(tmp_path, monkeypatch):
    monkeypatch.setattr("services.completion.fitting.tasks.CHECKED", 10)
    write_pairs(
        tmp_path / "pairs.tsv", sorted(MEMORY, key=lambda unit: sum(unit.target.encode()) % 17)
    )
    (tmp_path / "plan.toml").write_text(PLAN)
    paths = {"data": "", "work": "work", "plan": "plan.toml", "weights": "weights.json"}
    paths["mixture"] = "mixture.json"
    result = CliRunner().invoke(
        command, [f"--{flag}={tmp_path / name}" for flag, name in paths.items()]
    )
    assert result.exit_code == 0, result.output
    assert min(map(float, result.output.split()[-3:])) > 85
    fitted = read_networks(tmp_path / "weights.json")
    fitted |= read_networks(tmp_path / "mixture.json")
    for name, shipped in (read_networks(WEIGHTS) | read_networks(MIXTURE_WEIGHTS)).items():
        assert fitted[name].features == shipped.features
