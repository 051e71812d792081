"""Checks that a sample follows the denominator that a card states for it.

    check = swage.denominator.check("card.yml", "events.hepmc.gz")
    print(check)
    swage.plot.save(check.plot(), "check.png")

Any cut voids the check, also one at generator level: a selected sample fails it although its
denominator is right.
"""

from ._check import MOST_EVENTS, check
from ._result import Check, DecayCheck, Distribution

__all__ = ["Check", "DecayCheck", "Distribution", "MOST_EVENTS", "check"]
