"""The second spelling of every method."""

import inspect
import re
from typing import TYPE_CHECKING, Any

from ._cython import lenient


class BothSpellings:
    """Gives each camelCase method of a subclass its snake_case name, unless that is taken.

    The names of the Cython binding take what that binding takes."""

    def __init_subclass__(cls) -> None:
        for name, method in list(vars(cls).items()):
            snake = re.sub("FF|WC|PS|PM|[123]D|[A-Z]", r"_\g<0>", name).lower().lstrip("_")
            is_method = hasattr(method, "__get__") and not hasattr(method, "__set__")
            if is_method and "_" not in name and snake not in vars(cls):
                setattr(cls, snake, method)
        for name, method in list(vars(cls).items()):
            if "_" in name and not name.startswith("_") and inspect.isfunction(method):
                setattr(cls, name, lenient(method))

    if TYPE_CHECKING:
        def __getattr__(self, snake_case_name: str) -> Any: ...
