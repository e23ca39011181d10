import re
import shlex

import pytest

from satyapan.cli import COMMANDS, build_parser, main


@pytest.mark.parametrize("command", ["", *COMMANDS])
def test_help_has_examples_that_the_command_accepts(command, capsys):
    with pytest.raises(SystemExit, match="0"):
        main([*command.split(), "--help"])
    examples = re.findall(r"^  (?:\w+=.* )?satyapan (.*)", capsys.readouterr().out, re.M)
    assert examples
    for example in examples:
        assert build_parser().parse_args(shlex.split(example)).command == (command or example.split()[0])
