"""Checks refinements with taumin and with merc, and prints a Markdown table of their times.

A cell has the verdict, taumin's milliseconds for it on one thread, and merc's divided by those.
merc runs with and without minimising first, and its better time counts.
"""

from __future__ import annotations

import argparse
import statistics
import subprocess
import sys
import threading
import time
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
# merc has no `failures`.
PREORDERS = ["trace", "weak-trace", "weak-failures", "failures-divergence"]


@dataclass(frozen=True)
class Run:
    seconds: float
    verdict: str | None
    """None if the time ran out."""


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("files", nargs="+", type=Path, metavar="A B", help="pairs of .aut files, checked both ways")
    add("-p", "--preorder", action="append", choices=PREORDERS, help="by default, each")
    add("--repetitions", type=int, default=3, metavar="N", help="report the median of N runs (3)")
    add("--timeout", type=float, default=60, metavar="SECONDS", help="give up on a tool after (60)")
    add("--taumin", type=Path, default=ROOT / "target/release/taumin", metavar="FILE")
    add("--peer", type=Path, default=ROOT / "benches/peer/target/release/merc-refines")
    arguments = parser.parse_args()
    if len(arguments.files) % 2 or arguments.repetitions < 1:
        parser.error("the files must come in pairs, and there must be a repetition")
    for path in arguments.taumin, arguments.peer, *arguments.files:
        if not path.is_file():
            parser.error(f"there is no file {path}")
    return arguments


def run(command: list[str | Path], timeout: float) -> Run:
    start = time.perf_counter()
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as process:
        # A wait with a timeout polls, which would add to the time.
        alarm = threading.Timer(timeout, process.kill)
        alarm.start()
        verdict = process.communicate()[0].strip()
        seconds = time.perf_counter() - start
        alarm.cancel()
    if not verdict and seconds < timeout:
        sys.exit(f"{command[0]} failed with status {process.returncode}")
    return Run(seconds, verdict or None)


def race(preorder: str, left: Path, right: Path, arguments: argparse.Namespace) -> str:
    """The tools take turns, so that a change in the machine's speed hits both alike."""
    taumin, merc = arguments.taumin.resolve(), arguments.peer.resolve()
    task: list[str | Path] = [preorder, left, right]
    ours, theirs, verdicts = [], [], set()
    for _ in range(arguments.repetitions):
        own = run([taumin, "compare", "--threads=1", "-p", *task], arguments.timeout)
        minimising = run([merc, *task], arguments.timeout)
        # A run that is slower would not count.
        direct = run([merc, "--no-preprocessing", *task], minimising.seconds)
        verdicts |= {own.verdict, minimising.verdict, direct.verdict} - {None}
        if own.verdict is None:
            return "over the time"
        ours.append(own.seconds)
        theirs.append(min(minimising.seconds, direct.seconds))
        if has_given_up := minimising.verdict is None and direct.verdict is None:
            break
    if len(verdicts) > 1:
        sys.exit(f"the tools disagree on {preorder} of {left} and {right}")
    seconds = statistics.median(ours)
    ratio = f"{'over ' * has_given_up}{statistics.median(theirs) / seconds:.1f}"
    return f"{verdicts.pop()}, {1000 * seconds:.1f} ({ratio}\N{MULTIPLICATION SIGN})"


def main() -> None:
    arguments = parse_arguments()
    preorders = arguments.preorder or PREORDERS
    print("| left | right |", " | ".join(preorders), "|")
    print("|---|---|" + "---:|" * len(preorders))
    for first, second in zip(arguments.files[::2], arguments.files[1::2], strict=True):
        for left, right in (first, second), (second, first):
            cells = [race(preorder, left, right, arguments) for preorder in preorders]
            print("|", " | ".join([left.stem, right.stem, *cells]), "|", flush=True)


if __name__ == "__main__":
    main()
