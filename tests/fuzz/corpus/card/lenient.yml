Options:
  Swage: {Lenient: yes}
  BtoDCLN: {Vary: [G1, Rho], VaryCovariance: [[1, 0], [0, 2.]], VaryOrder: 2}
Include: [BDMuNu, Bogus]
PurePSVertices: [a]
