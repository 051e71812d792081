"""The options that give the physics of Hammer 1.4.1. docs/hammer.md lists them."""

from __future__ import annotations

import itertools
import os
from typing import Any

from ._calls import INPUT_SCHEME, c_text, expand, ffi, lib, logged, text
from ._errors import InitializationError


def environment_asks_for_141() -> bool:
    version = os.environ.get("SWAGE_HAMMER_PHYSICS", "")
    if version not in ("", "1.4.1", "2.0.0"):
        raise InitializationError(f"SWAGE_HAMMER_PHYSICS must be 1.4.1 or 2.0.0, not {version}")
    return version == "1.4.1"


def _input_scheme_has(run: Any, *transitions: str) -> bool:
    prefix, name = ffi.new("char **"), ffi.new("char **")
    return any(not lib.swage_scheme_lookup(run, c_text(INPUT_SCHEME), [parent, *hadrons],
                                           1 + len(hadrons), prefix, name)
               for transition in transitions
               for parent, hadrons in expand(transition, lib.swage_expand_transition))


def lacks_broad_decay(run: Any) -> bool:
    """Version 1 has no amplitude for the decay of the broad D1*, so its schemes do not name it."""
    return (_input_scheme_has(run, "BD**1*", "BsDs**1*")
            and not _input_scheme_has(run, "D**1*D*Pi", "Ds**1*Ds*Pi", "Ds**1*D*K"))


def _number(run: Any, group: Any, name: bytes) -> float | None:
    value = ffi.new("swage_value *")
    missing = lib.swage_get_option(run, group, name, value, ffi.NULL, ffi.NULL)
    return None if missing else float(value.numbers[0])


def switch_broad_decay(run: Any, on: bool) -> bool:
    """Returns whether that is a change."""
    changed = False
    for name in b"D**1*toD*Pi(DPi)", b"D**1*toD*Pi(DGamma)":
        if _number(run, b"Amplitudes", name) == (not on):
            changed |= logged(lib.swage_set_flag(run, b"Amplitudes", name, on))
    return changed


def apply_physics_of_141(run: Any) -> None:
    """It covers duplicates and Var classes too, and can be repeated whenever options are set."""
    switch_broad_decay(run, False)
    groups = (lib.swage_name(run, lib.SWAGE_LIST_OPTION_GROUPS, ffi.NULL, i)
              for i in itertools.count())
    for group in itertools.takewhile(bool, groups):
        name = text(group)
        if name.startswith(("BtoRhoBSZ", "BtoOmegaBSZ")):
            logged(lib.swage_set_flag(run, group, b"negateT2", True))
        elif name.startswith(("BtoDCLN", "BstoDsCLN")):
            logged(lib.swage_set_flag(run, group, b"isHQET2", False))
        elif name.startswith("BtoPiGKvD") and (mass := _number(run, group, b"mu")):
            logged(lib.swage_set_real(run, group, b"mu", -abs(mass)))
