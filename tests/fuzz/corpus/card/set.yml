FormFactorSets:
  - prefix: BtoD
    name: Mine
    form: BCL
    constants: {q2cons: true, tp: 0}
    parameters: ["ap[0]", "ap[1]", "a0[0]"]
    central: [0.9, -8, 0.78]
    errors: [0.01, 0.2, 0.01]
    correlation: [[1, 0.5, 1], [0.5, 1, 0.5], [1, 0.5, 1]]
    arxiv: ["1505.03925"]
    notes: [A note.]
    scale: 4.18
  - {prefix: BtoD, name: Other, form: Mine, parameters: [tp], central: [51], directions: [[1, 2]]}
FormFactors: {NumeratorSchemes: {New: {BD: MineVar, BD*: CLNVar}}}
Options:
  BtoDMineVar: {Keep: 1}
  BtoD*CLNVar: {Covariance: [[1, 0, 0, 0], [0, 1, 0, 0], [0, 0, 1, 0], [0, 0, 0, 1]]}
  BtoCEllNu: {T_qLlL: [0.1, 0]}
