"""Running commands, and the environments that cargo runs in."""

import os
import shutil
import subprocess
from collections.abc import Mapping
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
STRICT = ("-Wall", "-Wextra", "-Werror")

# All builds share their dependencies, apart from target/release, where users expect the real thing.
TARGET = ROOT / "target" / "packaging"
SHIPPING = {**os.environ, "CARGO_TARGET_DIR": str(TARGET)}
# For the builds that test only their own mechanics.
QUICK = {
    **SHIPPING,
    "CARGO_PROFILE_RELEASE_OPT_LEVEL": "0",
    "CARGO_PROFILE_RELEASE_CODEGEN_UNITS": "16",
}


def run(*command: str | Path, cwd: Path = ROOT, env: Mapping[str, str] = QUICK) -> str:
    """Returns the standard output of a command that must succeed."""
    done = subprocess.run(
        command, cwd=cwd, env=env, stdin=subprocess.DEVNULL, capture_output=True, text=True
    )
    assert done.returncode == 0, f"{' '.join(map(str, command))}\n{done.stdout}{done.stderr}"
    return done.stdout


def copy_repository(copy: Path) -> Path:
    """A git repository of the working tree. Files keep their times, so cargo can reuse its work."""
    for name in run("git", "ls-files", "--cached", "--others", "--exclude-standard").splitlines():
        if (ROOT / name).is_file():
            (copy / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy2(ROOT / name, copy / name)
    run("git", "init", "--initial-branch=main", cwd=copy)
    run("git", "add", ".", cwd=copy)
    author = ("-c", "user.name=test", "-c", "user.email=test@example.invalid")
    run("git", *author, "commit", "--no-gpg-sign", "--message=Copy", cwd=copy)
    return copy


def cmake_build(source: Path, build: Path, *options: str, env: Mapping[str, str] = QUICK) -> Path:
    run("cmake", "-S", source, "-B", build, *options, env=env)
    run("cmake", "--build", build, "--parallel", "2", env=env)
    return build


def pkg_config(prefix: Path, *options: str) -> list[str]:
    env = {**os.environ, "PKG_CONFIG_PATH": str(prefix / "lib" / "pkgconfig")}
    return run("pkg-config", *options, "taumin", env=env).split()


def run_program(source: Path, prefix: Path, cwd: Path) -> str:
    """Compiles a C or C++ program against the installed shared library, and runs it."""
    compiler = ("c++", "-std=c++17") if source.suffix == ".cpp" else ("cc", "-std=c99")
    flags = pkg_config(prefix, "--cflags", "--libs")
    run(*compiler, *STRICT, source, *flags, f"-Wl,-rpath,{prefix}/lib", "-o", "program", cwd=cwd)
    return run(cwd / "program", cwd=cwd)
