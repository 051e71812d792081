Hammer: {Units: MeV}
BtoD*BGLVar:
  avec: [0.0004, 0.026, 0]
  ErrNames: [a0, a1]
  a1: 1.0e-3
BtoD*CLN: {Vary: [RhoSq, R1], VaryErrors: [0.03, 0.05]}
BtoCTauNu: {S_qLlL: [0, 0.5]}
Denominator:
  BtoCTauNu: {S_qLlL: 0}
Masses: {D*+: 2.0103}
Amplitudes: {TautoKNu: false}
