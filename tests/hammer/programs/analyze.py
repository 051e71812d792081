"""Prints what DemoSave.dat gives at one point, with the names of Hammer's cppyy binding."""

import json

from hammer import Hammer, IOBuffer, RecordType

ham, buffer, weights = Hammer(), IOBuffer(), []
with open("DemoSave.dat", "rb") as file:
    buffer.load(file)
    ham.loadRunHeader(buffer)
    ham.initRun()
    ham.setWilsonCoefficients("BtoCTauNu", {"T_qLlL": 0.1 + 0.2j})
    ham.setFFEigenvectors("BtoD*", "BLPRVar", {"delta_RhoSq": 0.3})
    while buffer.load(file):
        if buffer.kind == chr(RecordType.EVENT):
            ham.initEvent()
            ham.loadEventWeights(buffer)
            weights.append(ham.getWeight("Scheme1"))
        elif buffer.kind == chr(RecordType.HISTOGRAM_DEFINITION):
            ham.loadHistogramDefinition(buffer)
        elif buffer.kind == chr(RecordType.HISTOGRAM):
            ham.loadHistogram(buffer)
        else:
            ham.loadRates(buffer)

bins = ham.getHistogram("q2", "Scheme1")
print(json.dumps({"weights": weights, "rate": ham.getRate("B0D*-TauNu", "Scheme1"),
                  "sums": [each.sumWi for each in bins],
                  "squares": [each.sumWi2 for each in bins]}))
