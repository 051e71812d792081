FormFactors: {NumeratorSchemes: {A: {BD*: BLPRVar}}, Denominator: {BD*: ISGW2, Tau: TAUOLA}}
Columns: {Layout: NanoAOD, Empty: [-999], LostPhotons: true}
Histograms:
  h: {Axes: [{Of: "BD*TauNu:q2", Bins: 2, Range: [0, 12]}], Errors: central, Float: [BtoCTauNu:T_qLlL]}
Output: {Observables: [q2], Variations: [BtoD*BLPRVar]}
