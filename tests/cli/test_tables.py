"""Tables: the Columns section, the repairs, the forms in which files are saved, and the limits."""

import csv
import gzip
import io
import json
import resource

import numpy as np
import pytest

SCHEMES = "FormFactors: {NumeratorSchemes: {New: {BD*: CLN}}, Denominator: {BD*: ISGW2}}\n"
TREE = {"B": None, "Dst": "B", "D": "Dst", "x": "Dst", "tau": "B", "nu": "B", "mu": "tau",
        "numu": "tau", "nutau": "tau"}
CARTESIAN = "{E: _E, px: _px, py: _py, pz: _pz}"
CODES = {511: "B", 413: "Dst", 411: "D", 421: "D", 15: "tau", 13: "mu", 14: "numu"}
HAMMER_FAILED = [487, 799, 1285, 1572, 1865, 2379, 2863, 3305, 5070, 6191, 6835, 6922, 7546, 8096,
                 8183, 9607, 10339, 10544, 10894, 3014, 3396, 3446, 3640, 2246, 2479, 2917, 5288,
                 1298]


def describe(momentum=CARTESIAN, extra="", tree=TREE):
    lines = [f"    {name}: {{{f'From: {parent}' if parent else ''}}}\n"
             for name, parent in tree.items()]
    return (f"{SCHEMES}Columns:\n  Momentum: {momentum}\n  Code: $_id\n  Particles:\n"
            + "".join(lines) + extra)


def read_rows(path):
    """The B -> D* l nu decays of a HepMC file, with the B as it was produced."""
    text = gzip.open(path, "rt").read()
    code_at = 3 if "Asciiv3" in text else 2
    rows = []
    for event in text.split("\nE ")[1:]:
        particles = [(int(fields[code_at]), [float(x) for x in fields[code_at + 1:code_at + 6]])
                     for fields in map(str.split, event.splitlines()) if fields[:1] == ["P"]]
        tau = next(code for code, _ in particles if abs(code) == 15)
        row = {}
        for code, p in particles:
            name = CODES.get(abs(code), "x")
            if abs(code) == 16:
                name = "nutau" if code * tau > 0 else "nu"
            if f"{name}_id" not in row:  # the products of the D come later
                row[f"{name}_id"] = code
                row.update({f"{name}_{k}": x for k, x in zip(["px", "py", "pz", "E", "m"], p)})
        rows.append(row)
    return rows


def as_text(rows, **options):
    text = io.StringIO()
    writer = csv.DictWriter(text, list(rows[0]), **{"lineterminator": "\n", **options})
    writer.writeheader()
    writer.writerows(rows)
    return text.getvalue()


@pytest.fixture(scope="module")
def all_rows(sample):
    return read_rows(sample.path)


@pytest.fixture
def rows(all_rows):
    return [dict(row) for row in all_rows[:12]]


@pytest.fixture
def reweight(command, tmp_path):
    """Gives the finished process, with its output as `rows` and the weights as `w`."""
    def run(table, card=describe(), *flags, **options):
        table = as_text(table) if isinstance(table, list) else table
        (tmp_path / "t.csv").write_bytes(table.encode() if isinstance(table, str) else table)
        (tmp_path / "card.yml").write_text(card)
        done = command("reweight", "card.yml", "t.csv", "--weights", "-", *flags, cwd=tmp_path,
                       **options)
        done.rows = list(csv.DictReader(io.StringIO(done.stdout)))
        done.w = np.array([float(row["New"] or "nan") for row in done.rows])
        return done

    return run


@pytest.fixture(scope="module")
def expected(weights, sample, tmp_path_factory):
    card = tmp_path_factory.mktemp("hepmc") / "card.yml"
    card.write_text(SCHEMES)
    return weights(card, sample.path)["New"]


def same(got, wanted, rtol=1e-9):
    np.testing.assert_allclose(got, wanted[:len(got)], rtol=rtol, equal_nan=False)
    assert len(got) >= 12


# ---- Physics ----

def test_a_table_gives_the_weights_of_hepmc(reweight, all_rows, expected):
    done = reweight(gzip.compress(as_text(all_rows).encode()))
    np.testing.assert_allclose(done.w, expected, rtol=1e-9)


@pytest.mark.parametrize("momentum, rtol", [
    ("{px: _px, py: _py, pz: _pz, m: _m}", 1e-8),
    ("{E: _E, px: _px, py: _py, pz: _pz, m: _m}", 1e-9),
    ("{pt: pt_$, eta: eta_$, phi: phi_$, m: _m}", 1e-8),
    ("{pt: pt_$, eta: eta_$, phi: phi_$, E: _E}", 1e-8),
    ("{px: _px, py: _py, pz: _pz}", 3e-2)])
def test_forms_of_the_momentum(reweight, rows, expected, momentum, rtol):
    for row in rows:
        for name in TREE:
            x, y, z = (row[f"{name}_p{k}"] for k in "xyz")
            row.update({f"pt_{name}": np.hypot(x, y), f"phi_{name}": np.arctan2(y, x),
                        f"eta_{name}": np.arcsinh(z / np.hypot(x, y))})
    same(reweight(rows, describe(momentum)).w, expected, rtol)


@pytest.mark.parametrize("spell", [repr, lambda x: str(np.float32(x))])
def test_single_precision_without_masses(reweight, data, spell):
    name = "lhc-dst-tau-isgw2.hepmc.gz"
    table = [{k: spell(x) for k, x in row.items()} for row in read_rows(data / "samples" / name)]
    entries = json.loads((data / "samples" / "evtgen-weights.json").read_text())["samples"]
    evtgen = next(e for e in entries if e["file"] == name)["targets"]["CLN"]["weight"]
    card = describe(extra="  Units: MeV\n")
    done = reweight(table, card)
    assert "repaired: TableMasses" in done.stderr and "repaired: MixedHead" in done.stderr
    assert np.mean(abs(done.w / evtgen - 1) < 2e-3) >= 0.99
    plain = reweight(table, card, "--set", "Repairs: {TableMasses: false}")
    assert np.mean(abs(plain.w / evtgen - 1) < 2e-3) < 0.99


def test_the_lhcb_ntuple(command, prefix, extra_data):
    card = prefix / "share" / "swage" / "cards" / "lhcb-ntuple.yml"
    table = extra_data / "samples" / "lhcb-ntuple.csv.gz"
    outputs = [command("reweight", card, table, "--weights", "-", "-j", j).stdout for j in (1, 3)]
    result = {int(row["entry"]): row for row in csv.DictReader(io.StringIO(outputs[0]))}
    ok = {entry for entry, row in result.items() if row["status"] == "ok"}
    assert len(card.read_text().splitlines()) < 60 and outputs[0] == outputs[1]
    assert len(result) == 3000 and len(ok) >= 2916 and ok >= set(HAMMER_FAILED)
    assert all(0 < float(result[entry]["BLR"]) < np.inf for entry in ok)
    # These have more hadrons than the tuple has slots, and no amplitude would describe them.
    cut_short = {e for e, row in result.items() if row["status"] == "unmatched"}
    assert cut_short == {3213, 6291, 6701}
    assert all(result[e]["status"].startswith("failed: ") for e in set(result) - ok - cut_short)


def test_signs_alternatives_and_optional_particles(reweight, rows, expected):
    for i, row in enumerate(rows):
        row.update(kind=["True", "2.0"][i % 2], B_id=511, extra_id=0 if i % 2 else "")
        row.update({f"extra_{k}": -999 for k in ("E", "px", "py", "pz")})
    card = SCHEMES + f"""Columns:
      Momentum: {CARTESIAN}
      Sign: mu_id
      Particles:
        B: {{Code: B_id, Sign: -Dst_id}}
        Dst: {{From: B, Code: D*+}}
        D: {{From: Dst, Code: D_id}}
        x: {{From: Dst, Code: x_id}}
        extra: {{From: B, Code: $_id}}
        muon: {{Stem: mu, From: lepton, Code: Mu-}}
        numu: {{From: lepton, Code: -14}}
        nutau: {{From: lepton, Code: 16}}
      Alternatives:
        kind:
          true: {{lepton: {{Stem: tau, From: B, Code: 15}}, nu: {{From: B, Code: -16}}}}
          2: {{nu: {{From: B, Code: nu_id}}, lepton: {{Stem: tau, From: B, Code: tau_id}}}}
    """
    same(reweight(rows, card, "--set", "Repairs: {MixedHead: false}").w, expected)
    rows[1]["kind"] = 3
    assert "kind has a value for which there is no" in reweight(rows, card).rows[1]["status"]
    same(reweight(rows, card.replace("2: {", "Otherwise: {")).w, expected)


def test_two_heads_are_two_processes(reweight, all_rows, expected):
    table = [{**a, **{f"o{k}": x for k, x in b.items()}}
             for a, b in zip(all_rows[:12], all_rows[12:])]
    tree = {**TREE, **{f"o{name}": parent and f"o{parent}" for name, parent in TREE.items()}}
    table[0]["oB_id"] = 0
    same(reweight(table, describe(tree=tree)).w, expected[:12] * [1, *expected[13:24]])


PHOTONS = "  Photons: {Stem: g, Mother: $_mother}\n"


@pytest.mark.parametrize("join", [lambda a: ";".join(map(repr, a)), repr,
                                  lambda a: "[" + "\n ".join(map(repr, a)) + "]"])
def test_photon_arrays(reweight, weights, data, tmp_path, join):
    path = data / "samples" / "dst-mu-cln-photos.hepmc.gz"
    table = []
    for event in gzip.open(path, "rt").read().split("\nE ")[1:]:
        lines = [line.split() for line in event.splitlines() if line]
        into = {f[1]: f[3].strip("[]") for f in lines if f[0] == "V"}
        codes = {f[1]: int(f[3]) for f in lines if f[0] == "P"}
        row, photons = {}, [[511, 0.0, 0.0, 0.0, 0.0]]
        for f in (f for f in lines if f[0] == "P"):
            code, mother = int(f[3]), codes.get(into.get(f[2], f[2]), 0)
            p = [float(x) for x in f[4:8]]
            name = {(0, 511): "B", (511, 413): "Dst", (511, 13): "mu", (511, 14): "nu",
                    (413, 411): "D", (413, 421): "D", (413, 111): "x", (413, 211): "x"
                    }.get((abs(mother), abs(code)))
            if code == 22:
                photons.append([-float(mother), *p])
            elif name:
                row.update(zip([f"{name}_{k}" for k in ("id", "px", "py", "pz", "E")], [code, *p]))
        for k, values in zip(("mother", "px", "py", "pz", "E"), zip(*photons)):
            row[f"g_{k}"] = join(list(values))
        table.append(row)
    card = describe(extra=PHOTONS, tree={"B": None, "Dst": "B", "D": "Dst", "x": "Dst", "mu": "B",
                                         "nu": "B"})
    done = reweight(table, card)
    assert f"{len(table)}  repaired: SoftPhotons" in done.stderr
    same(done.w, weights(tmp_path / "card.yml", path)["New"], 1e-4)


def test_a_photon_in_the_arrays_and_in_columns_counts_once(reweight, rows, expected):
    for row in rows:
        row["g_mother"] = 413 if row["x_id"] == 22 else 111
        row.update({f"g_{k}": np.float32(row[f"x_{k}"]) for k in ("E", "px", "py", "pz")})
    done = reweight(rows, describe(extra=PHOTONS))
    same(done.w, expected)
    twice = reweight(rows, describe(extra=PHOTONS), "--set", "Repairs: {RepeatedPhotons: false}")
    assert "repaired: RepeatedPhotons" in done.stderr and "not conserved" in twice.stderr
    rows[0]["g_E"] = "1;2"
    assert "g_E is not as long" in reweight(rows, describe(extra=PHOTONS)).rows[0]["status"]


def test_a_slightly_negative_mass_squared_is_repaired(reweight, rows, expected):
    rows[2]["nu_E"] *= 1 - 1e-7
    done = reweight(rows)
    same(done.w, expected)
    assert "1  repaired: NegativeMasses" in done.stderr
    assert "repaired" not in reweight(rows, describe(), "--set",
                                      "Repairs: {NegativeMasses: false}").stderr


@pytest.mark.parametrize("change, reason", [
    ({"B_id": 0}, "the row has no decay"),
    ({"B_id": 5}, "B is no hadron"),
    ({"mu_id": 13.5}, "the column mu_id has no PDG code"),
    ({"mu_id": 1e12}, "the column mu_id has no PDG code"),
    ({"Dst_id": 423}, "charge is not conserved"),
    ({"tau_id": 0}, "loose particle: mu"),
    ({"numu_id": 0}, "four-momentum is not conserved in the decay of tau"),
    ({"mu_px": ""}, "the column mu_px is empty or not finite"),
    ({"mu_E": "inf"}, "the column mu_E is empty or not finite"),
    ({"mu_E": 1e300}, "too large"),
    ({"mu_E": 0}, "mu has no positive energy"),
    ({"mu_px": 50}, "mu has a negative mass squared"),
    ({"w": "NA"}, "the base weight is not finite")])
def test_a_bad_row_fails_alone(reweight, rows, expected, change, reason):
    rows = [{**row, "w": -2} for row in rows]
    done = reweight([{**rows[0], **change}] + rows, describe(extra="  Weight: w\n"))
    assert reason in done.rows[0]["status"]
    same(done.w[1:], -2 * expected)


def test_a_wrong_unit_stops_the_run(reweight, rows):
    assert "seem to be in GeV" in reweight(rows, describe(extra="  Units: MeV\n"), status=1).stderr


# ---- IDs and histograms ----

def test_ids_are_copied_as_they_are_spelt(reweight, rows):
    ids = ["18446744073709551615", "-9007199254740993", "007", "1.50", 'a "b",\nc', "", "é", "#1"]
    table = [{"event": text, **row, "file": "=1+1"} for text, row in zip(ids, rows)]
    done = reweight(table, describe(extra="  ID: [event, file]\n"))
    assert list(done.rows[0]) == ["event", "status", "New", "column:event", "file"]
    assert [row["column:event"] for row in done.rows] == ids
    assert done.rows[0]["file"] == "'=1+1"


def test_a_histogram_bins_in_any_column(reweight, command, rows, expected, tmp_path):
    table = [{**row, "q2": i % 3} for i, row in enumerate(rows)]
    card = describe() + "Histograms: {h: {Axes: [{Of: 'column:q2', Bins: 3, Range: [0, 3]}]}}"
    reweight(table, card, "-o", "run.swage")
    got = command.json("eval", tmp_path / "run.swage", "--histogram", "h", "--scheme", "New")
    np.testing.assert_allclose(got["sum_w"], expected[:12].reshape(4, 3).sum(axis=0), rtol=1e-9)
    assert "both a column and" in reweight(table, card.replace("column:", ""), status=1).stderr
    assert "did you mean 'B_E'" in reweight(table, card.replace(":q2", ":B_EE"), status=1).stderr


def test_info(command, rows, tmp_path):
    (tmp_path / "t.csv").write_text(as_text(rows))
    (tmp_path / "card.yml").write_text(describe())
    message = command("info", tmp_path / "t.csv", status=1).stderr
    assert "--card" in message and "The 54 columns are: B_id, B_px" in message
    assert command.json("info", tmp_path / "t.csv", "--card", tmp_path / "card.yml")["decays"] == 12


# ---- Files as people save them ----

def each_line(text, change):
    return "".join(change(i, line) + "\n" for i, line in enumerate(text.splitlines()))


FORMS = {
    "bom": lambda t: t.encode("utf-8-sig"),
    "utf-16": lambda t: t.replace(",", "\t").replace("\n", "\r\n").encode("utf-16"),
    "utf-16 unmarked": lambda t: t.encode("utf-16-be"),
    "upper case": str.upper,
    "cr": lambda t: t.replace("\n", "\r"),
    "no final newline": str.rstrip,
    "decimal commas": lambda t: t.replace(",", ";").replace(".", ","),
    "quoted": lambda t: each_line(t, lambda i, s: '"' + s.replace(",", '", "') + '"'),
    "padded": lambda t: t.replace(",", " \u00a0, \t"),
    "index": lambda t: each_line(t, lambda i, s: f"{i - 1 if i else ''},{s}"),
    "trailing delimiter": lambda t: each_line(t, lambda i, s: s + "," * (i > 0)),
    "blank lines": lambda t: "\n\n" + t.replace("\n", "\n \n,,,\n"),
    "title": lambda t: 'sep=,\n"Truth, 2016\nB_E is in GeV\n\n' + t + "# the end\n",
    "codes with a point": lambda t: t.replace("511,", "511.0,").replace("-13,", "-1.3e+01,"),
    "savetxt": lambda t: "# " + t.replace(",", "  "),
    "minus sign": lambda t: t.replace("-", "\u2212"),
    "concatenated": lambda t: t.partition("\n")[0] + "\n\ufeff" + t,
    "code page": lambda t: each_line(t, lambda i, s: s + ',5" µ').encode("cp1252"),
}


@pytest.mark.parametrize("form", FORMS)
def test_saved_forms(reweight, rows, form):
    assert reweight(FORMS[form](as_text(rows))).stdout == reweight(rows).stdout


def test_chunks_are_not_cut_within_quotes(reweight, all_rows, expected):
    table = [{"note": 'a,"\n' * 500, **row} for row in all_rows * 2]
    same(reweight(table, describe(), "-j", 3).w, np.tile(expected, 2))
    table[-1]["B_E"] = "x"
    line = 2 + 501 * (len(table) - 1)
    assert f"t.csv:{line}: column 6" in reweight(table, describe(), "-j", 3, status=1).stderr


@pytest.mark.parametrize("change, message", [
    (lambda s: "B0" + s[s.index(","):], "t.csv:4: column 1, 'B_id': 'B0' is not a number"),
    (lambda s: '"1,234.5"' + s[s.index(","):], "no thousands separators"),
    (lambda s: '"511,0"' + s[s.index(","):], "the table has decimal points"),
    (lambda s: s[:s.rindex(",")], "t.csv:4: the row has 53 cells and the header 54"),
    (lambda s: s + ",1", "t.csv:4: the row has 55 cells and the header only 54"),
    (lambda s: '"' + s, "t.csv:4: the quote of cell 1 is never closed"),
    (lambda s: '"5"' + s, "t.csv:4: cell 1 goes on after its closing quote")])
def test_a_bad_line_is_named(reweight, rows, change, message):
    text = each_line(as_text(rows), lambda i, line: change(line) if i == 3 else line)
    assert message in reweight(text, status=1).stderr


def test_a_comma_that_may_group_thousands_is_not_guessed(reweight, rows):
    table = [{k: f"{x * 1000:.0f}" if k[-3:] != "_id" else x for k, x in rows[0].items()}]
    text = as_text([{**table[0], "w": "1,250"}], delimiter="\t")
    card = describe(extra="  Units: MeV\n  Weight: w\n")
    assert "Decimal: comma" in reweight(text, card, status=1).stderr
    plain = reweight(table, describe(extra="  Units: MeV\n"))
    assert reweight(text, card + "  Decimal: comma\n").w == pytest.approx(1.25 * plain.w)


@pytest.mark.parametrize("old, new, message", [
    ("_E,", "_EE,", "which card.yml:6 asks for: 'B_EE'; did you mean 'B_E'"),
    ("From: Dst", "From: Dstar", "card.yml:8: unknown particle in From: 'Dstar'; did you mean"),
    ("From: Dst", "Form: Dst", "card.yml:8: unknown key of a particle: 'Form'"),
    ("B: {}", "B: {From: D}", "the decay tree has a cycle"),
    ("nu: {From: B}", "nu: {}", "card.yml:11: nu is a loose particle"),
    ("px: _px", "pt: _px", "card.yml:3: Momentum must have either"),
    ("py: _py", "py: _px", "card.yml:3: px and py are the same column"),
    ("  Code: $_id\n", "", "card.yml:5: B needs a Code")])
def test_a_mistake_in_the_card_has_its_line(reweight, rows, old, new, message):
    assert message in reweight(rows, describe().replace(old, new), status=1).stderr


def test_a_needed_column_must_be_there_once(reweight, rows):
    assert "several columns are called 'B_E'" in reweight(as_text(rows).replace("B_m", "B_E"),
                                                          status=1).stderr


# ---- Limits ----

def chain(n):
    return describe(tree={f"p{i}": f"p{i - 1}" if i else None for i in range(n)})


def axes(n, bins):
    axis = f"{{Of: q2, Bins: {bins}, Range: [0, 12]}}"
    return f"Histograms: {{h: {{Axes: [{', '.join([axis] * n)}]}}}}\n"


LIMITS = {
    "header": lambda t: ("x" * (3 << 20) + t, describe(), "t.csv:1: the row is longer than"),
    "row": lambda t: (t + "1" * (3 << 20), describe(), "t.csv:14: the row is longer than"),
    "open quote": lambda t: (t + '"' + "1\n" * (1 << 20), describe(), "t.csv:14: the row is long"),
    "columns": lambda t: ("," * 70000 + t, describe(), "limit of 65536 columns"),
    "particles": lambda t: (t, chain(300), "limit of 256 particles"),
    "depth": lambda t: (t, chain(70), "limit of 64 decays"),
    "nesting": lambda t: (t, "Columns: " + "[" * 100000, "32"),
    "aliases": lambda t: (t, "a0: &a0 [x, x]\n" + "".join(
        f"a{i + 1}: &a{i + 1} [*a{i}, *a{i}, *a{i}, *a{i}]\n" for i in range(25)), "aliases"),
    "axes": lambda t: (t, describe() + axes(17, 1), "16"),
    "bins": lambda t: (t, describe() + axes(4, 1000), "bins"),
    "monomials": lambda t: (t, describe().replace("CLN", "BGLVar") + axes(2, 8000), "monomials"),
}


@pytest.fixture(scope="module")
def capped(command):
    """Options that limit the command to 1 GB, where it can start so: a sanitizer cannot."""
    options = {"preexec_fn": lambda: resource.setrlimit(resource.RLIMIT_AS, (1 << 30, 1 << 30)),
               "env": {"OPENBLAS_NUM_THREADS": "1"}}
    return options if command("--version", status=None, **options).returncode == 0 else {}


@pytest.mark.parametrize("limit", LIMITS)
def test_limits_are_refused(reweight, rows, capped, limit):
    table, card, message = LIMITS[limit](as_text(rows))
    assert message in reweight(table, card, "-j", 2, status=1, **capped).stderr


def test_too_many_photons_fail_their_row(reweight, rows, capped):
    for row, n in zip(rows, [50000] + [0] * 11):
        row.update({f"g_{k}": ";".join([x] * n) for k, x in
                    dict(mother="511", E="1", px="1", py="0", pz="0").items()})
    done = reweight(rows, describe(extra=PHOTONS), "-j", 2, **capped)
    assert "more than 1024 particles" in done.rows[0]["status"] and "11 ok" in done.stderr
