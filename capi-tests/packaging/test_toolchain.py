"""Which cargo and rustc the CMake build takes on a machine that has several."""

import os
import shutil
import subprocess
from pathlib import Path

import pytest
from tools import ROOT


def toolchain(directory: Path, cargo: str = "1.999.0", rustc: str = "1.999.0") -> Path:
    """Stand-ins with these versions. Asked to build, cargo names itself and its compiler."""
    directory.mkdir(parents=True)
    for name, version, otherwise in [
        ("cargo", cargo, 'echo "$0 runs $RUSTC"; exit 1'),
        ("rustc", rustc, f'exec "{shutil.which("rustc")}" "$@"'),
    ]:
        answer = f'[ "$1" = --version ] && exec echo {name} {version}'
        (directory / name).write_text(f"#!/bin/sh\n{answer}\n{otherwise}\n")
        (directory / name).chmod(0o755)
    return directory


def cmake(first_on_path: Path, *arguments: str | Path) -> str:
    env = {**os.environ, "PATH": f"{first_on_path}{os.pathsep}{os.environ['PATH']}"}
    env.pop("RUSTC", None)
    done = subprocess.run(["cmake", *arguments], env=env, capture_output=True, text=True)
    return " ".join((done.stdout + done.stderr).split())


def test_the_first_cargo_on_the_path_runs_the_rustc_beside_it(tmp_path: Path) -> None:
    wanted, other = toolchain(tmp_path / "wanted"), toolchain(tmp_path / "distribution" / "bin")
    build = tmp_path / "build"
    cmake(wanted, "-S", ROOT, "-B", build, f"-DCMAKE_PREFIX_PATH={other.parent}")
    assert f"{wanted}/cargo runs {wanted}/rustc" in cmake(other, "--build", build)
    cmake(wanted, "-S", ROOT, "-B", build, f"-DTAUMIN_CARGO={other}/cargo")
    assert f"{other}/cargo runs {other}/rustc" in cmake(wanted, "--build", build)


@pytest.mark.parametrize("tool", ["cargo", "rustc"])
def test_an_old_tool_is_refused_and_then_forgotten(tool: str, tmp_path: Path) -> None:
    old, new = toolchain(tmp_path / "old", **{tool: "1.63.0"}), toolchain(tmp_path / "new")
    configure = ("-S", ROOT, "-B", tmp_path / "build")
    assert f"{old}/{tool} is too old: it has version 1.63.0" in cmake(old, *configure)
    assert "Generating done" in cmake(new, *configure)
