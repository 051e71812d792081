"""Finding and linking an installation that has been moved."""

import pathlib
import re
import shutil

import pytest

STRICT = "-O1 -Wall -Wextra -Werror"


def numbers(text):
    return [float(word) for word in re.findall(r"-?\d+\.\d+(?:e[-+]\d+)?", text)]


def libswage_of(user, program):
    found = re.search(r"libswage\S* => (\S+)", user.run("ldd", program).stdout)
    return found and pathlib.Path(found[1]).resolve().parent


@pytest.fixture(scope="module", params=["pkg-config", "cmake"])
def examples(request, new_user, moved):
    """The folder of the examples' programs, built outside the tree."""
    user = new_user(moved)
    folder = shutil.copytree(f"{user.config('datadir')}/examples", user.home / "examples")
    flags = {"CFLAGS": STRICT, "CXXFLAGS": STRICT}
    if request.param == "pkg-config":
        user.run("make", cwd=folder, env={**flags, "PKG_CONFIG_PATH": user.config("pkgconfigdir")})
        return folder
    user.run("cmake", "-S", ".", "-B", "build", f"-DCMAKE_PREFIX_PATH={user.config('prefix')}",
             cwd=folder, env=flags)
    user.run("cmake", "--build", "build", cwd=folder)
    return folder / "build"


def test_the_command_takes_library_and_plugins_from_its_own_prefix(user, moved):
    assert libswage_of(user, moved / "bin/swage") == moved / "lib"
    assert str(moved / "lib/swage/plugins") in user.swage("list", "--plugins").stdout


def test_the_command_works_through_a_symbolic_link(user, moved):
    (user.home / "swage").symlink_to(moved / "bin/swage")
    assert user.run("./swage", "config", "--prefix").stdout == f"{moved}\n"


@pytest.mark.parametrize("item, expected", [
    ("prefix", "P"),
    ("cflags", "-IP/include"),
    ("libs", "-LP/lib -Wl,-rpath,P/lib -Wl,--allow-shlib-undefined -lswage"),
    ("plugindir", "P/lib/swage/plugins"),
    ("pythondir", "P/lib/swage/python"),
    ("demodir", "P/share/swage/demo"),
    ("hammer-cflags", "-IP/include/swage/compat -IP/include"),
    ("hammer-prefix", "P/lib/swage/hammer"),
    ("hammer-pythondir", "P/lib/swage/hammer/python"),
])
def test_config(user, moved, item, expected):
    assert user.config(item) == expected.replace("P", str(moved))


def test_config_of_the_user_folder_and_without_a_flag(user):
    assert user.config("user-plugindir") == f"{user.home}/.local/share/swage/plugins"
    done = user.swage("config", "--user-plugindir", env={"XDG_DATA_HOME": "/data"})
    assert done.stdout == "/data/swage/plugins\n"
    assert "--prefix" in user.swage("config", status=2).stderr


def test_no_installed_text_names_the_prefix(prefix, moved):
    files = [path for path in moved.rglob("*") if path.is_file()]
    texts = [path for path in files if b"\0" not in path.read_bytes()]
    assert [path for path in texts if bytes(prefix) in path.read_bytes()] == []
    assert [path for path in files if path.suffix in (".la", ".a")] == []


def exports(user, path):
    return set(user.run("nm", "-D", "--defined-only", "-j", path).stdout.split())


def test_the_library_exports_exactly_what_the_headers_declare(user, moved):
    (user.home / "all.c").write_text("#include <swage/swage.h>\n")
    text = user.run("cc", user.config("cflags"), "-E", "-P", "all.c").stdout
    declared = set(re.findall(r"\b(swage_\w+)\(", text))
    assert exports(user, moved / "lib/libswage.so") == declared


def test_a_plugin_exports_one_symbol_and_needs_no_library(user, moved):
    plugins = sorted((moved / "lib/swage/plugins").iterdir())
    assert plugins
    for plugin in plugins:
        assert exports(user, plugin) == {"swage_plugin_descriptor"}
        assert libswage_of(user, plugin) is None


@pytest.mark.parametrize("compiler", ["gcc -xc -std=c11", "clang -xc++ -std=c++11"])
def test_each_header_compiles_alone(user, moved, compiler):
    headers = [path for path in (moved / "include/swage").glob("*.h") if path.name != "vector.h"]
    user.run(*compiler.split(), *STRICT.split(), "-pedantic", "-fsyntax-only",
             user.config("cflags"), *headers)


def test_the_c_example_gives_the_numbers_of_the_command(user, moved, examples):
    demo = moved / "share/swage/demo"
    events, tensor = demo / "dst-tau-isgw2.hepmc.gz", "--wc=BtoCTauNu:T_qLlL="
    assert libswage_of(user, examples / "reweight") == moved / "lib"
    first, *rows = user.run(examples / "reweight", events, "example.swage").stdout.splitlines()

    card = (demo / "card.yml").read_text()
    expected = [user.weights(card, events, "-o", "demo.swage", f"{tensor}{x}")[1] for x in (0, 0.3)]
    assert numbers(first)[:2] == pytest.approx(expected, rel=1e-4)

    def bins(path, scheme, x):
        result = user.json("eval", path, "--histogram=q2", "--scheme", scheme, f"{tensor}{x}")
        return result["sum_w"]

    values, slopes = zip(*map(numbers, rows))
    assert values == pytest.approx(bins("demo.swage", "BLPR", 0.3), abs=1e-6)
    assert values == pytest.approx(bins("example.swage", "Nominal", 0.3), abs=1e-6)
    # A central difference is exact for a quadratic.
    ends = zip(bins("demo.swage", "BLPR", 0.8), bins("demo.swage", "BLPR", -0.2))
    assert slopes == pytest.approx([high - low for high, low in ends], abs=1e-6)


def test_the_cxx_example_gives_the_published_ratio(user, examples):
    ratios = [numbers(line)[-1] for line in user.run(examples / "ratio").stdout.splitlines()]
    tau = user.json("rate", "B0barD*+Tau-Nu", "BLPR", "--wc=BtoCTauNu:T_qLlL=0.3")["rate"]
    muon = user.json("rate", "B0barD*+Mu-Nu", "BLPR")["rate"]
    assert ratios[0] == pytest.approx(0.257, abs=1e-3)
    assert ratios[-1] == pytest.approx(tau / muon, rel=1e-5)


def test_a_host_may_load_the_library_privately(user, moved):
    source = moved / "share/swage/examples/host.c"
    user.run("cc", user.config("cflags"), "-o", "host", source, "-ldl")
    assert libswage_of(user, "host") is None
    width = numbers(user.run("./host", moved / "lib/libswage.so.1").stdout)[0]
    assert width / user.json("rate", "B0barD*+Tau-Nu", "BLPR")["rate"] == pytest.approx(1, rel=1e-8)


def test_the_flags_of_config_suffice(user, moved):
    flags = user.swage("config", "--cflags", "--libs").stdout.split()
    user.run("c++", "-o", "ratio", moved / "share/swage/examples/ratio.cc", *flags)
    assert "R(D*) = 0.25" in user.run("./ratio").stdout


def find_package(user, request, path, status=0):
    """Configures a project that looks for a package, and prints the Hammer target's headers."""
    (user.home / "CMakeLists.txt").write_text(f"""
        cmake_minimum_required(VERSION 3.16)
        project(probe NONE)
        find_package({request} REQUIRED NO_CMAKE_SYSTEM_PATH)
        if(TARGET Hammer::Hammer)
            get_target_property(headers Hammer::Hammer INTERFACE_INCLUDE_DIRECTORIES)
            message(STATUS "headers: ${{headers}}")
        endif()
    """)
    shutil.rmtree(user.home / "build", ignore_errors=True)
    return user.run("cmake", "-S", ".", "-B", "build", f"-DCMAKE_PREFIX_PATH={path}", status=status)


def test_cmake_refuses_a_later_version(user, moved):
    find_package(user, f"Swage {user.config('version')} EXACT", moved)
    assert "compatible" in find_package(user, "Swage 99", moved, status=1).stderr


def test_hammer_is_found_only_when_asked_for(user, moved):
    hammer, headers = user.config("hammer-prefix"), moved / "include/swage/compat"
    assert not (moved / "include/Hammer").exists()
    find_package(user, "Hammer", moved, status=1)
    assert f"headers: {headers}\n" in find_package(user, "Hammer 2.0", hammer).stdout

    user.run("pkg-config", "Hammer", env={"PKG_CONFIG_LIBDIR": str(moved / "lib/pkgconfig")},
             status=1)
    flags = user.run("pkg-config", "--cflags", "--libs", "Hammer", env={"PKG_CONFIG_PATH": hammer})
    folders = [pathlib.Path(word[2:]).resolve() for word in flags.stdout.split() if word[1] in "IL"]
    assert folders == [headers, moved / "include", moved / "lib"]
