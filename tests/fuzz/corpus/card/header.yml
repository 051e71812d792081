Processes:
  Include:
    - [BD*TauNu, D*DPi]     # both vertices in one process
    - BDMuNu
  Forbid: [B+D0barMuNu]
FormFactors:
  NumeratorSchemes:
    Nominal: {BD: BLPR, BD*: BLPRVar}
    Check: {BD: BGL_old, BD*: CLN}
  Denominator: {BD: ISGW2, BD*: ISGW2}
PurePSVertices:
  Numerator: [TauMuNuNu]
  Denominator: [TauMuNuNu, D*DGamma]
WCSpecializations:
  Leptoquark:
    BtoCTauNu:
      Coords: [g]
      Origin: {SM: 1}
      g: {S_qLlL: 1, T_qLlL: [0.125, 0]}
