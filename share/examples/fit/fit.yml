# Fits a tensor coupling to the shape of the run file that card.yml gives.
Parameters:
  BtoCTauNu:T_qLlL:re: {Start: 0}
  BtoCTauNu:T_qLlL:im: {Start: 0}
  BtoD*BLPRVar:delta_RhoSq: {Constraint: [0, 0.1]}
  N: {Limits: [0, ~]}

Channels:
  signal region:
    # Data: counts.txt
    Samples:
      signal: {Run: run.swage, Histogram: fit, Scheme: Nominal, Yield: N}

# In place of Data: the expected numbers at this point or, with a Seed, a Poisson toy.
Truth: {BtoCTauNu:T_qLlL:re: 0.1, BtoCTauNu:T_qLlL:im: 0.05, N: 5000}
