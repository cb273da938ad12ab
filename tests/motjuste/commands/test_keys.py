import re

from click.testing import CliRunner

from gateway.security.keys import KeyFile
from motjuste.cli import main


def keys(data, *arguments, **env):
    return CliRunner(env=env).invoke(main, ["keys", *arguments, "--data", str(data)])


def test_a_key_is_printed_alone_then_listed_without_its_secret_then_revoked(tmp_path):
    secret = keys(tmp_path, "add", "ann", "--write", "--rate-limit", "60").stdout.strip()
    key = KeyFile(tmp_path / "keys.json").find(secret)
    assert keys(tmp_path, "list").stdout == f"{key.id}\tann\twrite\t{key.created}\t60\n"
    assert keys(tmp_path, "revoke", key.id).exit_code == 0
    assert keys(tmp_path, "list").stdout == ""
    assert "has no key" in keys(tmp_path, "revoke", key.id).stderr


def test_a_file_of_a_newer_format_is_left_as_it_is(tmp_path):
    (tmp_path / "keys.json").write_text('{"format": 2}')
    assert "format 2" in keys(tmp_path, "add", "ann").stderr
    assert (tmp_path / "keys.json").read_text() == '{"format": 2}'


def test_setup_makes_its_secrets_once(tmp_path):
    token = tmp_path / "token"
    first = keys(tmp_path, "setup", MOTJUSTE_TOKEN_FILE=str(token))
    made = token.read_text()
    second = keys(tmp_path, "setup", MOTJUSTE_TOKEN_FILE=str(token))
    assert KeyFile(tmp_path / "keys.json").find(re.search(r"mj_\w+", first.stdout)[0]).write
    assert "mj_" not in second.stdout and token.read_text() == made and made not in first.stdout
