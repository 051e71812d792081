"""What became of the events of a pass."""

from __future__ import annotations

import collections
import dataclasses
from typing import Any

from ._ffi import text
from .errors import InvalidError

# The members that count by name, with the words that the command prints for them.
_LISTS = {"failures": "failed", "repairs": "repaired", "no_amplitude": "no amplitude",
          "ignored_taus": "tau decay ignored", "excluded": "excluded by the card",
          "outside": "outside the histogram"}
_NUMBERS = ("ok", "unmatched", "failed", "reweighted", "settled")


@dataclasses.dataclass(frozen=True)
class Summary:
    """Numbers of events and of decays. Summaries can be added, and `table()` gives the text that
    the command prints.

    Its lines are these members: `reweighted` ("decays reweighted"), `settled` ("ambiguous decays
    settled"), `failures` ("failed"), `repairs` ("repaired"), `no_amplitude`, `ignored_taus` ("tau
    decay ignored"), `excluded` ("excluded by the card", with or without an amplitude) and `outside`
    ("outside the histogram"). The decays of a failed event are not counted.
    """

    ok: int = 0
    unmatched: int = 0
    failed: int = 0
    failures: dict[str, int] = dataclasses.field(default_factory=dict)  # by reason
    repairs: dict[str, int] = dataclasses.field(default_factory=dict)  # by option of `Repairs`
    # The others are left out of comparisons, so that `== Summary(ok=200)` holds as it always has.
    reweighted: int = dataclasses.field(default=0, compare=False)  # decays, in the ok events
    # By decay chain: semileptonic b decays that are not reweighted, tau decays whose spin is summed
    # instead, and those of either kind that the card leaves out.
    no_amplitude: dict[str, int] = dataclasses.field(default_factory=dict, compare=False)
    ignored_taus: dict[str, int] = dataclasses.field(default_factory=dict, compare=False)
    excluded: dict[str, int] = dataclasses.field(default_factory=dict, compare=False)
    # By histogram: the events that are in none of its bins.
    outside: dict[str, int] = dataclasses.field(default_factory=dict, compare=False)
    # With decay files: the decays whose photon could be a line's own or radiation.
    settled: int = dataclasses.field(default=0, compare=False)

    @property
    def events(self) -> int:
        return self.ok + self.unmatched + self.failed

    def __add__(self, other: Summary) -> Summary:
        members = {name: getattr(self, name) + getattr(other, name) for name in _NUMBERS}
        for name in _LISTS:
            counts = collections.Counter(getattr(self, name))
            counts.update(getattr(other, name))
            members[name] = dict(sorted(counts.items(), key=lambda item: (-item[1], item[0])))
        return Summary(**members)

    def _outcomes(self) -> str:
        return (f"{self.events} events: {self.ok} ok, {self.unmatched} unmatched, "
                f"{self.failed} failed")

    def __str__(self) -> str:
        reasons = "; ".join(f"{n}: {reason}" for reason, n in list(self.failures.items())[:5])
        passed_over = [f"; {_LISTS[name]}: {sum(counts.values())}"
                       for name in ("no_amplitude", "ignored_taus")
                       if (counts := getattr(self, name))]
        return self._outcomes() + (f" ({reasons})" if reasons else "") + "".join(passed_over)

    def table(self) -> str:
        """Every count on a line of its own, as `swage reweight --full-summary` prints them."""
        rows = [(self.reweighted, "decays reweighted")] if self.reweighted != self.ok else []
        if self.settled:
            rows.append((self.settled, "ambiguous decays settled by a photon's momentum"))
        rows += [(n, f"{label}: {name}") for member, label in _LISTS.items()
                 for name, n in getattr(self, member).items()]
        width = max((len(str(n)) for n, _ in rows), default=0)
        return "\n".join([self._outcomes(), *(f"  {n:>{width}}  {what}" for n, what in rows)])

    def need_ok(self) -> None:
        """Raises InvalidError unless some event is ok."""
        if not self.events:
            raise InvalidError("the input has no event")
        if not self.ok:
            hint = ("; compare the card's Processes with the decays that 'swage info EVENTS' finds"
                    if self.unmatched else "")
            raise InvalidError(f"no event is ok, of {self}{hint}")


def read_summary(summary: Any) -> Summary:
    """Copies a swage_summary."""
    members = {name: getattr(summary, name) for name in _NUMBERS}
    for name in _LISTS:
        tallies = getattr(summary, name)[0:getattr(summary, "n_" + name)]
        members[name] = {text(tally.name): tally.events for tally in tallies}
    return Summary(**members)
