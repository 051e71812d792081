Processes: {Include: [BD*TauNu]}
FormFactors:
  NumeratorSchemes:
    Nominal: {BD*: BLPRVar}
  Denominator: {BD*: ISGW2}
WCSpecializations:
  Leptoquark:
    BtoCTauNu:
      Coords: [g]
      Origin: {SM: 1}
      g: {S_qLlL: 1, T_qLlL: [0.125, 0]}
Weights: {Specialize: [Leptoquark], General: true}
Histograms:
  fit:
    Axes:
      - {Of: q2, Bins: 8, Range: [3, 11]}
      - {Of: e_l, Edges: [0, 0.5, 1, 2.5]}
    Flow: true
    Specialize: [Leptoquark]
    General: true
    Errors: specialized
    Fix: {BtoD*BLPRVar: {delta_RhoSq: 0.1}}
    Projections: {spectrum: [q2]}
  Total Sum of Weights: {Errors: true}
