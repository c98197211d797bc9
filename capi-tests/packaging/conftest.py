"""What is built once, and installed as a user would install it."""

import shutil
import sys
from pathlib import Path

import pytest
from tools import SHIPPING, TARGET, cmake_build, copy_repository, run


@pytest.fixture(scope="session")
def repository(tmp_path_factory: pytest.TempPathFactory) -> Path:
    return copy_repository(tmp_path_factory.mktemp("repository"))


@pytest.fixture(scope="session")
def prefix(repository: Path, tmp_path_factory: pytest.TempPathFactory) -> Path:
    """The optimised libraries, installed by CMake and then moved."""
    scratch = tmp_path_factory.mktemp("cmake")
    build = cmake_build(repository, scratch / "build", "-DCMAKE_INSTALL_LIBDIR=lib", env=SHIPPING)
    run("cmake", "--install", build, "--prefix", scratch / "installed")
    shutil.rmtree(build)
    return (scratch / "installed").rename(scratch / "moved")


@pytest.fixture(scope="session")
def command(repository: Path, tmp_path_factory: pytest.TempPathFactory) -> Path:
    """The command, installed from the crate. Doing so checks the crate, as cargo would have."""
    scratch = tmp_path_factory.mktemp("crate")
    run("cargo", "package", "--locked", "--no-verify", "--package=taumin", cwd=repository)
    crate = max(TARGET.glob("package/taumin-*.crate"), key=lambda path: path.stat().st_mtime)
    run("tar", "--extract", "--touch", "--file", crate, cwd=scratch)
    run("cargo", "install", "--locked", "--path", scratch / crate.stem, "--root", scratch)
    return scratch / "bin" / "taumin"


@pytest.fixture(scope="session")
def python(repository: Path, tmp_path_factory: pytest.TempPathFactory) -> Path:
    """The interpreter of a fresh environment, into which the wheel was installed."""
    scratch = tmp_path_factory.mktemp("wheel")
    run(sys.executable, "-m", "venv", scratch / "env")
    python = scratch / "env" / "bin" / "python"
    run(python, "-m", "pip", "wheel", "--no-deps", "--wheel-dir", scratch, repository)
    (wheel,) = scratch.glob("taumin-*.whl")
    run(python, "-m", "pip", "install", "--no-compile", f"{wheel}[numpy]", "pytest")
    return python
