"""Recipes that name a live memory."""

import pytest

from gateway.security.keys import KeyFile
from motjuste import build_pack
from motjuste.build.live import copy_live_memory
from motjuste.recipe import read_recipe
from services.memory.service import MemoryService
from shared.contracts.memory import LiveUnit
from shared.errors import FileError
from tests.support.gateway import gateway_client
from tests.support.live_memories import add, put
from tests.support.servers import Server

# Languages whose lemmatisers load quickly.
APPROVED = LiveUnit("Buka fail itu.", "Fungua faili.", approved=True)
DRAFT = LiveUnit("Tutup tingkap itu.", "Funga dirisha.")


@pytest.fixture
def service(tmp_path):
    service = MemoryService(tmp_path / "data" / "memories")
    put(service, APPROVED, DRAFT, pair=("ms", "sw"))
    return service


def build(folder, *keys):
    table = ["[[memory]]", 'source = "ms"', 'target = "sw"', *keys]
    (folder / "recipe.toml").write_text("\n".join(['pairs = ["ms-sw"]', "wordnet = false", *table]))
    return build_pack(folder / "recipe.toml", folder / "pack", workers=1, quiet=True)


def units_in(pack):
    return pack.summary.directions[0].memory_units


def test_each_build_takes_the_memory_as_it_then_stands(service, tmp_path):
    keys = ('live = "job"', 'data = "data"', 'owner = "ann"')
    first = build(tmp_path, *keys)
    assert (units_in(first), first.manifest["inputs"][0]["name"]) == (2, "job")
    [copy] = (tmp_path / "pack" / "live").glob("*/live.tmx")
    recipe = read_recipe(tmp_path / "recipe.toml")
    again = copy_live_memory(recipe, recipe.ingredients[0].table, tmp_path / "again")
    assert again.read_bytes() == copy.read_bytes(), "an unchanged memory would be learned again"
    add(service, ("Simpan laporan itu.", "Hifadhi ripoti."))
    build(tmp_path, *keys)
    client = gateway_client(tmp_path / "pack", tmp_path / "other data")
    assert (
        client.get("/tmserver/ms/sw/unit/Simpan laporan itu.").json[0]["target"]
        == "Hifadhi ripoti."
    )


def test_a_running_server_gives_the_approved_units_for_a_key(service, tmp_path):
    data = tmp_path / "data"
    (tmp_path / "key").write_text(KeyFile(data / "keys.json").add("ann", write=False)[1] + "\n")
    with Server("serve", "--data", data, "--workers", 1, env={"MOTJUSTE_AUTH": "keys"}) as server:
        keys = ('live = "job"', f'server = "{server.url}"', "approved = true")
        assert units_in(build(tmp_path, *keys, 'key_file = "key"')) == 1
        with pytest.raises(FileError, match="An API key is needed"):
            build(tmp_path, *keys)
    with pytest.raises(FileError, match="that it is running"):
        build(tmp_path, *keys)


@pytest.mark.parametrize(
    ("keys", "cause"),
    [
        (['data = "data"'], "no memory 'job'"),
        (['data = "elsewhere"'], "There are no memories in"),
        (['path = "m.tmx"'], "no key `path`"),
        (['approved = "yes"'], "true or false"),
        (['key_file = "key"'], "needs `server`"),
    ],
)
def test_a_mistake_is_named_with_its_line(service, tmp_path, keys, cause):
    with pytest.raises(FileError, match=f"line .*{cause}"):
        build(tmp_path, 'live = "job"', *keys)
