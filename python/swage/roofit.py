"""Templates in RooFit and HistFactory, through the headers in swage/root/."""

from __future__ import annotations

import contextlib
import math
from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np

from ._pyroot import root_with
from ._template import Template
from .errors import InvalidError

__all__ = ["attach", "declare", "function"]


def declare() -> Any:
    """Makes RooSwageTemplate, RooHammerModel and swage::Attach known to ROOT, and returns ROOT.
    Call it before reading a workspace that has them."""
    root_with("swage/root/RooHammerModel.h")
    return root_with("swage/root/histfactory.hh")


@contextlib.contextmanager
def _own_errors() -> Iterator[Any]:
    root = declare()
    try:
        yield root
    except root.std.runtime_error as error:
        raise InvalidError(str(error.what()).removeprefix("swage: ")) from None


def function(name: str, template: Template, observables: Iterable[Any], parameters: Iterable[Any],
             scale: float = 1.0) -> Any:
    """A RooSwageTemplate that gives `scale` times the template. It takes a RooFit variable for each
    of the template's axes, and one for each of its parameters."""
    observables, parameters = list(observables), list(parameters)
    if (len(observables), len(parameters)) != (len(template.axes), len(template.parameters)):
        raise InvalidError(f"the template needs {len(template.axes)} observables and "
                           f"{len(template.parameters)} parameters, not {len(observables)} and "
                           f"{len(parameters)}")
    with _own_errors() as root:
        content = np.frombuffer(bytearray(template.to_bytes()), np.uint8)
        result = root.RooSwageTemplate(name, root.RooArgList(observables),
                                       root.RooArgList(parameters),
                                       root.swage.Template(content, len(content)))
        if scale != 1:
            result.setBinFactors(root.std.vector["double"](math.prod(template.shape), float(scale)))
    result.swage_servers = observables, parameters  # which must live as long as it does
    return result


def attach(workspace: Any, channel: str, sample: str, template: Template,
           parameters: Iterable[Any], scale: float = 1.0) -> Any:
    """Puts `scale` times a template in the place of a sample's histogram, in a workspace that
    HistFactory has made. It takes a RooFit variable for each of the template's parameters, and
    returns the workspace's RooSwageTemplate."""
    with _own_errors() as root:
        observables = root.swage.Observables(workspace, channel)
        own = function(sample, template, observables, parameters, scale)
        return root.swage.Attach(workspace, channel, sample, own)
