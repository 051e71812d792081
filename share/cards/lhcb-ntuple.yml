# Truth branches of LHCb's Run 2 simulation of B -> D** tau nu, as the R(D(*)) analysis at
# github.com/umd-lhcb/hammer-reweight stores them. docs/input.md explains Columns.
#
#     swage reweight lhcb-ntuple.yml ntuple.csv.gz --weights weights.csv
FormFactors:
  NumeratorSchemes:
    BLR: {BD**0*: BLR, BD**1*: BLR, BD**1: BLR, BD**2*: BLR, BD: BLPR, BD*: BLPR}
  Denominator:
    {BD**0*: ISGW2, BD**1*: ISGW2, BD**1: ISGW2, BD**2*: ISGW2, BD: CLN_run2, BD*: CLN_run2}
Options:
  BtoDCLN_run2: {RhoSq: 1.131, G1: 1.035, Delta: 0.38}
  BtoD*CLN_run2: {RhoSq: 1.122, F1: 0.908, R1: 1.270, R2: 0.852, R0: 1.15}

Columns:
  Units: MeV
  ID: [entry, runNumber, eventNumber]
  Momentum: {E: _PE, px: _PX, py: _PY, pz: _PZ}
  Code: $_ID        # unless a particle has its own; 0 is an empty slot
  Sign: mu_TRUEID   # constant codes are for a mu-, and are conjugated for a mu+
  Particles:
    B: {Stem: b_TRUEP, Momentum: {E: _E, px: _X, py: _Y, pz: _Z}, Code: b_TRUEID}
    # A D** stays undecayed, as in the analysis: its partial waves are not reweighted.
    b_TrueHadron_D0: {From: B, DecaysIf: D*}
    b_TrueHadron_D0_GD0: {From: b_TrueHadron_D0}
    b_TrueHadron_D0_GD1: {From: b_TrueHadron_D0}
    b_TrueHadron_D0_GD2: {From: b_TrueHadron_D0}
    b_TrueHadron_D1: {From: B}
    b_TrueHadron_D2: {From: B}
  Alternatives:
    b_True_IsTauDecay:
      true:
        b_TrueTau: {From: B, Code: Tau-}
        b_TrueNeutrino: {From: B, Code: Nutbar}
        b_TrueMu: {From: b_TrueTau, Code: Mu-}
        b_TrueTauNuMu: {From: b_TrueTau, Code: Numbar}
        b_TrueTauNuTau: {From: b_TrueTau, Code: Nut}
      false:
        b_TrueMu: {From: B, Code: Mu-}
        b_TrueNeutrino: {From: B, Code: Numbar}
  Photons:
    Stem: b_MCTrue_gamma
    Momentum: {E: _E, px: _PX, py: _PY, pz: _PZ}
    Mother: $_mother_ID

Histograms:
  q2:
    Axes:
      - {Of: q2, Bins: 12, Range: [0, 12]}
