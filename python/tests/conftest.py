import subprocess
import sysconfig
from pathlib import Path

import pytest


@pytest.fixture
def root():
    return Path(__file__).parents[2]


@pytest.fixture
def program():
    return Path(sysconfig.get_path("scripts"), "britton")


@pytest.fixture
def command(program):
    """Runs the installed command, and returns what it prints."""

    def run(*arguments, text=None):
        line = [program, *map(str, arguments)]
        return subprocess.run(line, input=text, capture_output=True, text=True, check=True).stdout

    return run
