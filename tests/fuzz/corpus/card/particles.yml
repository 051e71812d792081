Particles:
  Dx: [{Code: 100411, Mass: 2.58, OtherCodes: [9100411]}, {Code: 100421, Mass: 2.55, Width: 0.1}]
  D*+: {OtherCodes: 9100413}
Processes: {Include: [BDxMuNu, BD*MuNu]}
FormFactors:
  NumeratorSchemes:
    A: &a {BD: BLPR, BD*EllNu: BLPRVar, BD*TauNu: CLN}
    B: {<<: [*a], BD: CLN}
  Denominator: {BD: ISGW2, BD*: HQET2 1.122 0.908 1.270 0.852 1.15}
Options:
  Masses: {Dx+: 2.6, 441: 3}
