"""A command loads only what it uses."""

import subprocess
import sys

import click
import pytest

from pytsclust.cli._main import _COMMANDS, pytsclust

_RUN = """
import sys
from pytsclust.cli._main import run
assert run(sys.argv[1:]) == 0
print(*sys.modules, file=sys.stderr)
"""
_SCIPY = tuple(f"scipy.{part}" for part in ("fft", "ndimage", "spatial", "special", "stats"))


@pytest.mark.parametrize(
    ("line", "unused"),
    [
        ("--help", ("numpy",)),
        ("cluster - -k 2", (*_SCIPY, "matplotlib", "pytsclust.measures.forecast._")),
    ],
)
def test_a_command_loads_only_what_it_uses(line, unused):
    # Too few series for the test against chance, which does use SciPy.
    table = "a,b,c\n1.5,2.5,9.5\n3.5,1.5,7.5\n2.5,4.5,8.5\n0.5,3.5,9.1\n"
    command = [sys.executable, "-c", _RUN, *line.split()]
    run = subprocess.run(command, input=table, capture_output=True, text=True, check=True)
    assert [name for name in run.stderr.split() if name.startswith(unused)] == []


@pytest.mark.parametrize("name", _COMMANDS)
def test_the_list_of_commands_repeats_their_own_help(name):
    command = pytsclust.get_command(click.Context(pytsclust), name)
    assert command.get_short_help_str(100) == _COMMANDS[name]
