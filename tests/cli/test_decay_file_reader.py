"""Reading EvtGen's decay files and particle tables."""

import gzip
import json
import pathlib

import numpy as np
import pytest
from decay_samples import Sample, card, weights

import swage
from swage.errors import InvalidError

FOLDER = pathlib.Path(__file__).resolve().parents[1] / "data/decay-files"
CASES = {case["name"]: case for case in json.loads((FOLDER / "tables.json").read_text())}
# EvtGen stops at these. Swage objects when an event needs the line, or takes EvtGen 3's word.
DEFERRED = {"unknown particle": ("unknown", "anti-D00"),
            "ModelAlias across files": ("problem", "no plugin knows the model X"),
            "FSR": ("photos", True)}


def read(folder, *texts, **keys):
    paths = [folder / f"{i}.dec" for i in range(len(texts))]
    for path, text in zip(paths, texts):
        path.write_bytes(text if isinstance(text, bytes) else text.encode())
    return swage.Run(card({"DecayFile": paths, **keys}, {"BD": "CLN"})).decay_table()


@pytest.mark.parametrize("name", [name for name in CASES if CASES[name]["accepted"]])
def test_the_table_is_evtgens(tmp_path, name):
    table = {parent: [[pytest.approx(line["fraction"], rel=1e-14), " ".join(line["daughters"]),
                       line["photos"], line["model"]] for line in lines]
             for parent, lines in read(tmp_path, *CASES[name]["files"]).items()}
    assert table == CASES[name]["table"]


@pytest.mark.parametrize("name", [name for name in CASES if not CASES[name]["accepted"]])
def test_what_evtgen_refuses(tmp_path, name):
    if name in DEFERRED:
        key, value = DEFERRED[name]
        assert read(tmp_path, *CASES[name]["files"])["B+"][0][key] == value
    else:
        with pytest.raises(InvalidError, match=r"0\.dec:\d+: "):
            read(tmp_path, *CASES[name]["files"])


@pytest.mark.parametrize("save", [
    lambda text: text.replace("\n", "\r\n").encode(),
    lambda text: text.replace("\n", "\r").encode(),
    lambda text: text.encode("utf-8-sig"),
    lambda text: text.encode("utf-16"),
    lambda text: text.replace("A user", "Müller's").encode("latin-1"),
    lambda text: text.replace("  ", "\t").encode(),
    lambda text: text.replace("  ", "\N{NO-BREAK SPACE}").encode(),
    lambda text: (text[:text.rindex("\nEnd\n")] + "\nEnd\x1a").encode(),
    lambda text: gzip.compress(text.encode()),
])
def test_files_as_people_save_them(tmp_path, save):
    main, user = ((FOLDER / name).read_text() for name in ("signal-main.dec", "signal.dec"))
    assert read(tmp_path, save(main), save(user)) == read(tmp_path, main, user)


def test_commands_that_make_no_lines(tmp_path):
    table = read(tmp_path, """
        Particle D_10 2.42 0.03  ChangeMassMin D_10 2.2  ChangeMassMax D_10 2.6
        BlattWeisskopf D_10 4  BlattWeisskopfBirth D_10 5  IncludeBirthFactor D_10 no
        IncludeDecayFactor D_10 yes  LSNONRELBW rho0  LSFLAT Unheard  LSMANYDELTAFUNC rho+
        SetLineshapePW D_10 D*+ pi- 2  JetSetPar MSTJ(26)=0  PythiaGenericParam A:b=1
        PythiaAliasParam A:b=1  PythiaBothParam A:b=1  yesIncoherentBsMixing dm dg
        yesPhotos noPhotos normalPhotos yesFSR noFSR normalFSR  Define alpha 3
        Decay B+ 1 anti-D0 mu+ nu_mu VERBOSE SUMMARY BTOXELNU BGL 1 2;
                 1 u anti-d PYTHIA 23;  2 K+ pi0 OUR_MODEL word alpha; Enddecay End""")
    assert [line["model"] for line in table["B+"]] == ["BTOXELNU BGL 1 2", "PYTHIA 23",
                                                       "OUR_MODEL word 3"]


@pytest.mark.parametrize("text, message", [
    ("decay B+\nEnd", r"0\.dec:1: .*did you mean 'Decay'"),
    ("\n\nDecay B+\n1 anti-D0 pi+ PHSP\nEnddecay", r"0\.dec:5: a semicolon is missing"),
    ("Decay B+ -1 anti-D0 pi+ PHSP; Enddecay End", "fraction"),
    ("Decay B+ 1 anti-D0 pi+; Enddecay End", "no model"),
    ("Alias D0 D+ End", "in the particle table"),
    ("Particle D0 heavy 0 End", "must be a number"),
    ("<data></data>", "XML"),
    ("* evt.pdl", "ParticleTable"),
    ("", "ends before the word End"),
    ("End\n\n\0", "not a text file"),
    ("Alias " + "x" * 256 + " D0 End", "over 255 characters"),
    ("Decay B0 1 " + "pi0 " * 33 + "PHSP; Enddecay End", "over 32 daughters"),
    ("Decay B0 " + "1 pi0 pi0 PHSP; " * 1000 + "Enddecay " + "CDecay anti-B0 " * 1000, "64 MiB"),
], ids=range(13))
def test_bad_files_get_a_place_and_a_cause(tmp_path, text, message):
    with pytest.raises(swage.errors.SwageError, match=message):
        read(tmp_path, text)


def test_a_particle_table_gives_the_names(tmp_path):
    sample = Sample(FOLDER, "signal")
    codes = {"B+": 521, "D*0": 423, "OurD": 421, "tau-": 15, "mu-": 13, "e-": 11, "K+": 321,
             "pi+": 211, "nu_e": 12, "nu_mu": 14, "nu_tau": 16}
    rows = [("Upsilon(4S)", 300553, 0), ("pi0", 111, 0), ("gamma", 22, 0)]
    for name, code in codes.items():
        charge = {"+": 3, "-": -3}.get(name[-1], 0)
        other = name[:-1] + "+-"[charge > 0] if charge else f"anti-{name}"
        rows += [(name, code, charge), (other, -code, -charge)]
    table = tmp_path / "our.pdl"
    table.write_text("* name id mass\n" + "".join(
        f"add p Particle {name} {code} 1 0 0 {charge} 0 0 0\n" for name, code, charge in rows)
        + "end\n")
    files = [tmp_path / "main.dec", tmp_path / "user.dec"]
    for path, original in zip(files, sample.files):
        text = pathlib.Path(original).read_text()
        path.write_text(text.replace(" D0", " OurD").replace("anti-D0", "anti-OurD"))
    scheme = {"BD": "CLN", "BD*": "CLN"}
    found = weights(sample.events, {"DecayFile": files, "ParticleTable": table}, scheme)
    np.testing.assert_allclose(found, sample.expected(len(found)), rtol=1e-7)
    with pytest.raises(InvalidError, match="no line .* fits"):
        weights(sample.events, files, scheme)
