"""Follows a page of the manual in the working folder, as a reader would: follow_page.py PAGE

A fenced block whose first line is a comment with a file's name is saved under that name. Other
blocks of `sh` and `python` are run in order, and those of `yaml` must be valid run cards. Blocks
of `text` show output, or commands that cannot run here, such as those of a batch system.
"""

import pathlib
import re
import subprocess
import sys

import swage

BLOCK = re.compile(r"^```(\w*)\n(.*?)^```$", re.MULTILINE | re.DOTALL)
FILE_NAME = re.compile(r"(?:#|//|/\*) ([\w/-]+\.\w+)(?: \*/)?\n")


def follow(page):
    text, names = page.read_text(), {"__name__": "__main__"}
    for block in BLOCK.finditer(text):
        language, body = block.groups()
        place = f"{page.name}:{text.count(chr(10), 0, block.start()) + 1}"
        print(f"== {place}", flush=True)
        if named := FILE_NAME.match(body):
            pathlib.Path(named[1]).parent.mkdir(parents=True, exist_ok=True)
            pathlib.Path(named[1]).write_text(body)
        elif language == "sh":
            subprocess.run(["bash", "-e", "-c", body], check=True, stdin=subprocess.DEVNULL)
        elif language == "python":
            exec(compile(body, place, "exec"), names)
        elif language == "yaml":
            swage.Run(body)
        elif language != "text":
            sys.exit(f"{place}: nothing would try this block; give it a file's name")


if __name__ == "__main__":
    follow(pathlib.Path(sys.argv[1]))
