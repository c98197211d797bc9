"""How to run each peer, and where it says how long its reduction took."""

from __future__ import annotations

import re
import shutil
import subprocess
from pathlib import Path

from measure import Contestant, Failure

LTSMIN_FLAGS = {
    "strong": ["--strong"],
    "branching": ["--branching"],
    "dpbranching": ["--branching", "--divergence"],
    "weak": ["--weak"],
}


def number(pattern: str, report: str) -> float:
    found = re.search(pattern, report, re.MULTILINE)
    if found is None:
        raise Failure(f"a peer's report has no line like `{pattern}`: {report[-500:]}")
    return float(found[1])


def ltsmin_seconds(report: str) -> float:
    return number(r"([\d.]+): reduced LTS has", report) - number(r"([\d.]+): input has", report)


def mcrl2_seconds(report: str) -> float:
    return number(r"^\s*reduction: ([\d.]+)", report)


def is_taumin(command: str) -> bool:
    """Whether a command is one of the links by which taumin takes mCRL2's place."""
    version = subprocess.run([command, "--version"], capture_output=True, text=True, check=False)
    return "taumin" in version.stdout + version.stderr


def peers(merc: Path, equivalence: str, timeout: float) -> list[Contestant]:
    """merc, and those of the others that are on the path. All keep unreachable states."""
    field = [Contestant("merc", [str(merc), equivalence], timeout, is_peer=True)]
    if (ltsmin := shutil.which("ltsmin-reduce")) and equivalence in LTSMIN_FLAGS:
        command = [ltsmin, "-v", "--when", *LTSMIN_FLAGS[equivalence]]
        field.append(Contestant("LTSmin", command, timeout, True, ltsmin_seconds))
    if (mcrl2 := shutil.which("ltsconvert")) and not is_taumin(mcrl2):
        name = "bisim" if equivalence == "strong" else f"{equivalence}-bisim"
        command = [mcrl2, "--timings", "--no-reach", f"--equivalence={name}"]
        field.append(Contestant("mCRL2", command, timeout, True, mcrl2_seconds))
    return field
