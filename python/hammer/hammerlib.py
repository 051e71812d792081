"""The module that programs for Hammer 1 import from. It has all that the package has."""

from . import *  # noqa: F401, F403
