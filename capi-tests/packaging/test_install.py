"""The command and the Python package, from their packages and from a git URL."""

import sys
from pathlib import Path

from tools import ROOT, run


def check_command(command: Path, scratch: Path) -> None:
    (scratch / "in.aut").write_text("des (0,2,3)\n(0,tau,1)\n(1,a,2)\n")
    assert run(command, "reduce", "in.aut", cwd=scratch) == 'des (0,1,2)\n(0,"a",1)\n'


def test_cargo_installs_from_the_crate(command: Path, tmp_path: Path) -> None:
    check_command(command, tmp_path)


def test_cargo_installs_from_a_git_url(repository: Path, tmp_path: Path) -> None:
    run("cargo", "install", "--locked", "--git", repository.as_uri(), "--root", tmp_path, "taumin")
    check_command(tmp_path / "bin" / "taumin", tmp_path)


def test_the_wheel_passes_its_tests(python: Path, tmp_path: Path) -> None:
    pytest = (python, "-m", "pytest", "-p", "no:cacheprovider", "-W", "error")
    run("timeout", "300", *pytest, ROOT / "python" / "tests", cwd=tmp_path)


def test_pip_installs_from_a_git_url(repository: Path, tmp_path: Path) -> None:
    url = f"git+{repository.as_uri()}"
    run(sys.executable, "-m", "pip", "install", "--target", tmp_path, url)
    code = "import taumin; print(taumin.reduce([(0, 'tau', 1), (1, 'a', 2)]).block_count)"
    assert run(sys.executable, "-c", code, cwd=tmp_path) == "2\n"
