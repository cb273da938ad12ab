import sys

import pytest
from click.testing import CliRunner

import motjuste
from motjuste.cli import main


def test_on_windows_a_command_says_to_use_wsl(monkeypatch):
    with monkeypatch.context() as windows:
        windows.setattr(sys, "platform", "win32")
        result = CliRunner().invoke(main, ["serve"])
    assert result.exit_code == 1
    assert "inside WSL" in result.stderr


def test_on_windows_the_python_interface_says_so_too(monkeypatch):
    with monkeypatch.context() as windows:
        windows.setattr(sys, "platform", "win32")
        with pytest.raises(motjuste.MotJusteError, match="inside WSL"):
            _ = motjuste.Local
