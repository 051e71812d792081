"""Makes the templates, the background and the data of the example, in the working directory.

    python3 prepare.py "$(swage config --demodir)/dst-tau-isgw2.hepmc.gz"
"""

import gzip
import pathlib
import sys

import inputs
import numpy as np

import swage

HERE = pathlib.Path(__file__).parent
FRAME_ERROR = 0.08  # of the B meson's velocity, in each direction
CONTROL_SAMPLE = 10  # times as many events as the background that it describes
TRUTH = {"tau": inputs.TAU_TO_MU * 0.3 * 20000, "mu": 20000, "dss": 2000, "fakes": 1500}


def read_events(path):
    """The lines of each event, and the momenta (px, py, pz, E) of its B, D* and muon. An event
    without a D* is not selected."""
    text = gzip.decompress(pathlib.Path(path).read_bytes()).decode()
    for event in text.split("HepMC::Asciiv3-END")[0].split("\nE ")[1:]:
        lines = event.splitlines()
        particles = [line.split() for line in lines if line.startswith("P ")]
        found = [[words[4:8] for words in particles if abs(int(words[3])) in codes][:1]
                 for codes in ((511, 521), (413, 423), (13,))]
        if all(found):
            yield lines, np.array(found, float)[:, 0]


def boost(momentum, velocity):
    """Into the frames that move with each of some velocities."""
    gamma = 1 / np.sqrt(1 - (velocity ** 2).sum(axis=-1, keepdims=True))
    along = (momentum[..., :3] * velocity).sum(axis=-1, keepdims=True)
    step = gamma ** 2 / (1 + gamma) * along - gamma * momentum[..., 3:]
    return np.concatenate([momentum[..., :3] + step * velocity,
                           gamma * (momentum[..., 3:] - along)], axis=-1)


def square(momentum):
    return momentum[..., 3] ** 2 - (momentum[..., :3] ** 2).sum(axis=-1)


def reconstruct(momenta, copies, rng):
    """q2, the missing mass squared and the muon's energy, each time in a slightly wrong B frame."""
    b, dst, muon = boost(momenta, momenta[0, :3] / momenta[0, 3])
    error = rng.normal(0, FRAME_ERROR, (copies, 3))
    dst, muon = boost(dst, error), boost(muon, error)
    return zip(square(b - dst), square(b - dst - muon), muon[:, 3])


def make_run(sample, source, copies, rng):
    """The reconstructed values go into the events as attributes, which the card's axes name."""
    events = pathlib.Path(f"{sample}.hepmc")
    with events.open("w") as file:
        print("HepMC::Version 3.01.02\nHepMC::Asciiv3-START_EVENT_LISTING", file=file)
        for (heading, units, *rest), momenta in read_events(source):
            for q2, missing, energy in reconstruct(momenta, copies, rng):
                print(f"E {heading}", units, f"A 0 q2_reco {q2}", f"A 0 m2_miss_reco {missing}",
                      f"A 0 e_mu_reco {energy}", "\n".join(rest), sep="\n", file=file)
        print("HepMC::Asciiv3-END_EVENT_LISTING", file=file)
    swage.reweight(HERE / "card.yml", events, weights=False).run.save(f"{sample}.swage")
    events.unlink()


def fakes(axes, slope):
    """A smooth background that falls with the missing mass."""
    _, missing, energy = np.meshgrid(*(axis.centers for axis in axes), indexing="ij")
    shape = np.exp(-slope * missing - 0.5 * energy)
    return TRUTH["fakes"] * shape / shape.sum()


def main(tau_events):
    rng = np.random.default_rng(1)
    make_run("tau", tau_events, 3, rng)
    make_run("mu", HERE / "dst-mu-cln.hepmc.gz", 100, rng)
    make_run("dss", HERE / "dstst-mu-isgw2.hepmc.gz", 40, rng)
    templates = {sample: inputs.template(sample) for sample in inputs.YIELDS}
    axes = templates["mu"].axes
    for name, slope in ("fakes", 0.25), ("fakes_up", 0.28), ("fakes_down", 0.22):
        np.savetxt(f"{name}.txt", fakes(axes, slope).ravel())
    expected, variances = fakes(axes, 0.25), fakes(axes, 0.25) / CONTROL_SAMPLE
    np.savetxt("fakes_variances.txt", variances.ravel())
    for sample, template in templates.items():
        expected += TRUTH[sample] * template.values(template.start)
        variances += TRUTH[sample] ** 2 * template.variances(template.start)
    # Nature differs from the templates by their statistical errors.
    np.savetxt("data.txt", rng.poisson(rng.normal(expected, np.sqrt(variances))).ravel(), "%d")


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    main(sys.argv[1])
