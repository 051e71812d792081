# R(D*) from the files that prepare.py writes.
Parameters:
  R: {Start: 0.25}
  N_mu: {Start: 20000}
  N_dss: {Start: 2000}
  dss_slope: {Constraint: [0, 0.2]}
Constraints:
  # The shifts of a published set are independent, and each has the error 1.
  - Of: [BtoD*JLQCD2023Var:delta_e1, BtoD*JLQCD2023Var:delta_e2, BtoD*JLQCD2023Var:delta_e3,
         BtoD*JLQCD2023Var:delta_e4, BtoD*JLQCD2023Var:delta_e5, BtoD*JLQCD2023Var:delta_e6,
         BtoD*JLQCD2023Var:delta_e7, BtoD*JLQCD2023Var:delta_e8, BtoD*JLQCD2023Var:delta_e9,
         BtoD*JLQCD2023Var:delta_e10]
Derived:
  # The branching fraction of tau -> mu nu nu. The toy detector is as efficient for both decays.
  N_tau: 0.1739 * R * N_mu
TemplateErrors: true

Channels:
  sr:
    Data: data.txt
    Samples:
      tau: {Run: tau.swage, Yield: N_tau}
      mu: {Run: mu.swage, Yield: N_mu}
      dss:
        Run: dss.swage
        Yield: N_dss
        Rename: {BtoD**1BLRVar:delta_tp: dss_slope, BtoD**2*BLRVar:delta_tp: dss_slope}
      fakes:
        Values: fakes.txt
        Variances: fakes_variances.txt
        Systematics: {fakes_shape: {Up: fakes_up.txt, Down: fakes_down.txt}}
