#!python
"""The command `swage` of the wheel. It starts the compiled one inside the package."""

import importlib.util
import os
import sys

package = importlib.util.find_spec("swage")
if package is None or package.origin is None:
    sys.exit(f"swage: error: {sys.executable} does not find the package swage")
# Subcommands such as `swage fit` are to use the Python that the wheel was installed for.
os.environ.setdefault("SWAGE_PYTHON", sys.executable)
command = os.path.join(os.path.dirname(package.origin), "prefix", "bin", "swage")
os.execv(command, ["swage", *sys.argv[1:]])
