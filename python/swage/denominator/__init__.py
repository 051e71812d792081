"""Checks that a sample follows the denominator that a card states for it.

    check = swage.denominator.check("card.yml", "events.hepmc.gz")
    print(check)
    swage.plot.save(check.plot(), "check.png")

Any cut voids the check, also one at generator level: a selected sample fails it although its
denominator is right. The events may also be a table. The result has `check.p_value`, and for each
kind of decay such members as `check.decays[0].p_values["q2"]`.

Each decay to a hadron, a lepton and a neutrino is tested together with its charge conjugate. Each
variable gets a p-value, which also covers its correlations with the variables before it:

- `q2`, `cos_theta_l`, `cos_theta_v` and `chi` are the truth observables of these names. For an
  omega that decays to three pions, the angles are those of the normal to the decay plane.
- `cos_theta_h` and `phi_h` give the tau's polarimeter, which is the direction along which its
  decay measures its spin. In the tau's frame, they are its angle to the tau's flight away from the
  neutrino, and its azimuth from the hadron. With three or more hadrons, their summed momentum
  stands in for the polarimeter.
- `density` is the rank of the model's own squared amplitude, which notices correlations that these
  angles miss.

The check takes the masses of resonances, the masses inside a tau decay, and the fractions of the
decay modes as they are. It leaves out a decay that has no amplitude, and says "spin summed" for its
parent. Radiation is removed first, approximately, which a very large sample will notice.

Each real decay is put among 47 others that have its masses, but a random q2 and random angles. If
the model is right, the chance that one of the 48 is the real one is its share of the model's
density. That gives the exact mean and covariance of any function of the real decays. The statistic
is the chi-squared of up to 21 angular moments and their slopes in q2. Below 500 decays it is
compared with 1999 toy samples, so the least p-value there is 0.0005. The kinds of decay are
combined by Fisher's method. Another seed draws other candidates, and moves a p-value a little.

From C, `swage/density.h` gives the denominator of a process at any momenta.
"""

from ._check import MOST_EVENTS, check
from ._result import Check, DecayCheck, Distribution

__all__ = ["Check", "DecayCheck", "Distribution", "MOST_EVENTS", "check"]
