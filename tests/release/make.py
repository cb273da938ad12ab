"""Has the released commit write the archive and the list of its interface. See README.md."""

import io
import json
import os
import shutil
import subprocess
import sys
import tarfile
import tempfile
from pathlib import Path

from tests.release import calls, interface
from tests.release.inputs import write_inputs
from tests.release.running import ARCHIVE, INTERFACE, RELEASE, downloads, motjuste
from tests.support.servers import serve

KEYS = {
    "anna": ["anna", "--write"],
    "reader": ["anna"],
    "boris": ["boris@example.org", "--write", "--rate-limit", "0"],
    "clara": ["clara", "--write"],
    "slow": ["dmitri", "--rate-limit", "1"],
    "revoked": ["anna", "--write"],
}
HOUSE = [
    {"source": "прочный мир", "target": "enduring peace", "note": "House style, «всегда»."},
    {"source": "хороший урожай", "target": "bumper crop"},
    {"source": "прочный", "target": "durable", "forbidden": True, "note": "Only of goods."},
    {"target": "utilise", "forbidden": True},
]
GLOSSARIES = [
    calls.post("/v1/glossaries", **calls.RU_EN, name="house", entries=HOUSE[:2]),
    calls.post("/v1/glossaries/house/entries", entries=HOUSE[2:]),
    calls.post("/v1/glossaries", **calls.DE_EN, name="empty"),
    calls.post(
        "/v1/glossaries",
        key="boris",
        **calls.EN_RU,
        name="house",
        entries=[{"source": "heavy rain", "target": "ливень"}],
    ),
]


def use_released_code(folder):
    packages = ["gateway", "motjuste", "services", "shared"]
    source = subprocess.check_output(["git", "archive", RELEASE, *packages])
    with tarfile.open(fileobj=io.BytesIO(source)) as archive:
        archive.extractall(folder, filter="data")
    assert not set(packages) & set(sys.modules), "Today's code is already loaded."
    sys.path.insert(0, str(folder))
    os.environ["PYTHONPATH"] = str(folder)


def make_packs(stored, cache):
    inputs = stored / "inputs"
    pack = stored / "pack"
    tuned = stored / "tuned-pack"
    write_inputs(inputs)
    with downloads(inputs / "downloads", cache) as env:
        motjuste("build", inputs / "plain.toml", "--out", pack, "--workers", 1, env=env)
        motjuste("tune", inputs / "problems.jsonl", "--pack", pack, "-o", inputs / "ranker.json")
        shutil.copytree(pack, tuned)
        motjuste("build", inputs / "recipe.toml", "--out", tuned, "--workers", 1, env=env)
    for folder in (pack, tuned):
        shutil.rmtree(folder / "steps")


def make_keys(data):
    secrets = {
        name: motjuste("keys", "add", *arguments, "--data", data).strip()
        for name, arguments in KEYS.items()
    }
    motjuste("keys", "revoke", secrets["revoked"].split("_")[1], "--data", data)
    return secrets


def record(stored):
    """Fill the data folder and note the answers. Returns the OpenAPI description."""
    data = stored / "data"
    secrets = make_keys(data)
    asked = calls.LOOKUPS | calls.GLOSSARIES | calls.RANKINGS | calls.SHAPES | calls.ERRORS
    with serve(stored / "pack", data=data, env=calls.SETTINGS) as server:
        for call in GLOSSARIES:
            assert call.send(server, secrets)["status"] in (200, 201)
        answers = {name: call.send(server, secrets) for name, call in asked.items()}
        spec = server.get("/openapi.json").json()
    for name, answer in answers.items():
        if name in calls.ERRORS:
            assert answer["body"]["code"] == name, (name, answer)
        else:
            assert answer["status"] < 300, (name, answer)
    motjuste("glossary", "backup", stored / "glossaries.backup", "--data", data)
    (data / "glossaries/lock.mdb").unlink()
    keys = motjuste("keys", "list", "--data", data)
    recorded = {"secrets": secrets, "keys": keys, "answers": answers}
    (stored / "recorded.json").write_text(json.dumps(recorded, indent=1))
    return spec


def anonymous(member):
    return member.replace(uid=0, gid=0, uname="", gname="", mtime=0, deep=False)


def main():
    with tempfile.TemporaryDirectory() as scratch:
        stored = Path(scratch, "stored")
        use_released_code(Path(scratch, "code"))
        make_packs(stored, Path(scratch, "cache"))
        spec = record(stored)
        facts = interface.http_facts(spec) | interface.command_facts() | interface.python_facts()
        INTERFACE.write_text("".join(f"{fact}\n" for fact in sorted(facts)), encoding="utf-8")
        for path in stored.rglob("*"):
            assert path.is_dir() or scratch.encode() not in path.read_bytes(), path
        with tarfile.open(ARCHIVE, "w:xz", preset=9) as archive:
            for path in sorted(stored.iterdir()):
                archive.add(path, path.name, filter=anonymous)


if __name__ == "__main__":
    main()
