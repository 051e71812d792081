"""The man page and the bash completion agree with --help."""

import re

import pytest


@pytest.fixture(scope="module")
def flags(command):
    """The long flags of each command."""
    listed = command("--help").stdout.split("Commands:\n")[1].split("\n\n")[0]
    return {name: set(re.findall(r"^ +(?:-\w(?: \S+)?, )?(--[\w-]+)",
                                 command(name, "--help").stdout, re.M))
            for name in re.findall(r"^  (\S+)", listed, re.M)}


def complete(user, *words):
    script = """
        . "$0"; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1))
        _swage "$1" "${COMP_WORDS[-1]}"; echo "${COMPREPLY[@]}"
    """
    completion = user.prefix / "share/bash-completion/completions/swage"
    done = user.run("bash", "-c", script, completion, user.prefix / "bin/swage", *words)
    return set(done.stdout.split())


def test_completion(user, flags):
    assert complete(user, "") == {*flags, "--help", "--version"}
    assert complete(user, "rew") == {"reweight"}
    assert complete(user, "reweight", "card.yml", "--wei") == {"--weights"}
    assert complete(user, "reweight", "") == set()
    for name in flags:
        assert complete(user, name, "--") == flags[name]


def test_the_man_page_has_every_command_and_flag(user, flags):
    done = user.run("groff", "-man", "-ww", "-Tascii", "-P-cbou", "-rHY=0", "-rLL=200n",
                    user.prefix / "share/man/man1/swage.1")
    assert done.stderr == ""
    parts = re.split(r"^   ([\w-]+)$", done.stdout, flags=re.M)
    sections = dict(zip(parts[1::2], parts[2::2]))
    assert list(sections) == list(flags)
    for name, text in sections.items():
        assert flags[name] - {"--help"} <= set(re.findall(r"--[\w-]+", text)), name
