"""The C and C++ libraries, in each way that a host gets them."""

import re
from pathlib import Path

import pytest
from tools import ROOT, STRICT, cmake_build, pkg_config, run, run_program

HERE = Path(__file__).parent
SYMBOLS = (ROOT / "capi-tests" / "symbols.txt").read_text().split()


def test_the_shared_library_has_its_soname_and_links(prefix: Path) -> None:
    (version,) = pkg_config(prefix, "--modversion")
    soname = f"libtaumin.so.{version.split('.')[0]}"
    assert f"soname: [{soname}]" in run("readelf", "--dynamic", prefix / "lib" / "libtaumin.so")
    for link in ("libtaumin.so", soname):
        assert (prefix / "lib" / link).readlink() == Path(f"libtaumin.so.{version}")


@pytest.mark.parametrize(("library", "table"), [("libtaumin.so", "-D"), ("libtaumin.a", "-g")])
def test_only_the_listed_symbols_are_exported(prefix: Path, library: str, table: str) -> None:
    exported = run("nm", table, "--defined-only", prefix / "lib" / library)
    assert sorted(re.findall(r"^\w+ \w (\S+)$", exported, re.MULTILINE)) == SYMBOLS


def test_the_shared_library_is_free_of_the_command_line(prefix: Path, command: Path) -> None:
    def crates(binary: Path) -> set[str]:
        return set(re.findall(r"clap|indicatif|flate2|bzip2|lzma|ZSTD", run("nm", binary)))

    assert crates(command)
    assert not crates(prefix / "lib" / "libtaumin.so")
    dynamic = run("readelf", "--dynamic", prefix / "lib" / "libtaumin.so")
    needed = set(re.findall(r"Shared library: \[(\w+)", dynamic))
    assert needed <= {"ld", "libc", "libdl", "libgcc_s", "libm", "libpthread", "librt", "libutil"}


def test_pkg_config_links_each_library(prefix: Path, tmp_path: Path) -> None:
    usage = ROOT / "capi-tests" / "usage.c"
    run_program(usage, prefix, tmp_path)
    flags = pkg_config(prefix, "--static", "--cflags", "--libs")
    run("cc", "-static", *STRICT, usage, *flags, "-o", tmp_path / "static")
    run(tmp_path / "static")


@pytest.mark.parametrize("lto", ["off", "fat"])
def test_the_static_library_links_beside_another(prefix: Path, tmp_path: Path, lto: str) -> None:
    other, ours = tmp_path / "libother.a", prefix / "lib" / "libtaumin.a"
    rustc = ("rustc", "--edition=2024", "--crate-type=staticlib", f"-Clto={lto}")
    run(*rustc, HERE / "other.rs", "-o", other)
    system = [flag for flag in pkg_config(prefix, "--static", "--libs") if flag != "-ltaumin"]
    compiler = ("cc", *STRICT, *pkg_config(prefix, "--cflags"), str(HERE / "beside_other.c"))
    for libraries in ((ours, other), (other, ours)):
        run(*compiler, *libraries, *system, "-o", tmp_path / "program")
        run(tmp_path / "program")


@pytest.mark.parametrize("way", ["find_package", "add_subdirectory", "FetchContent"])
def test_a_cmake_project_links_each_library(
    way: str, repository: Path, prefix: Path, tmp_path: Path
) -> None:
    options = [f"-DWAY={way}", f"-DREPOSITORY={repository}", f"-DCMAKE_PREFIX_PATH={prefix}"]
    if way == "add_subdirectory":
        # faults.c provokes a panic, which must still unwind once the symbols have been made local.
        options += ["-DSTATIC_PROGRAM=faults.c", "-DTAUMIN_CARGO_FLAGS=--features=checking"]
    else:
        options += ["-DSTATIC_PROGRAM=usage.c"]
    build = cmake_build(HERE / "consumer", tmp_path, *options)
    assert run(build / "with_shared").startswith("7 states became 3\n")
    run(build / "with_static")
    assert "[libtaumin.so." in run("readelf", "--dynamic", build / "with_shared")
    assert "libtaumin" not in run("readelf", "--dynamic", build / "with_static")
