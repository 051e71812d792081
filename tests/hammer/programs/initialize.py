"""Reweights a HepMC 2 file into DemoSave.dat, with the names of Hammer's cppyy binding."""

import sys

from hammer import FourMomentum, Hammer, Particle, Process, hepmc


def add(process, event, particle):
    index = process.addParticle(Particle(FourMomentum(*particle.p.to_vector()), particle.pdg))
    if particle.status_code == 2:
        daughters = particle.end_vertex(event).out_particles(event)
        process.addVertex(index, [add(process, event, each) for each in daughters])
    return index


ham = Hammer()
ham.includeDecay(["BD*TauNu"])
ham.addFFScheme("Scheme1", {"BD*": "BLPRVar"})
ham.setFFInputScheme({"BD*": "ISGW2"})
ham.addHistogram("q2", [4], False, [[3e6, 11e6]])
ham.keepErrorsInHistogram("q2", True)
ham.setUnits("MeV")
ham.initRun()

with open("DemoSave.dat", "wb") as file:
    ham.saveRunHeader().save(file)
    for event in hepmc.HepMCParser(sys.argv[1]):
        ham.initEvent()
        for head in event.particles.values():
            if abs(head.pdg) == 511 and len(head.end_vertex(event).children) > 1:
                process = Process()
                add(process, event, head)
                if ham.addProcess(process):
                    meson, products = process.getParticlesByVertex("BD*TauNu")
                    ham.fillEventHistogram("q2", [(meson.p() - products[0].p()).mass2()])
        ham.processEvent()
        ham.saveEventWeights().save(file)
    ham.saveHistogram("q2").save(file)
    ham.saveRates().save(file)
