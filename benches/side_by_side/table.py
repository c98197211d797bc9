"""The results as Markdown: a table for each figure, with the ratios to the peer in brackets."""

from __future__ import annotations

import math

from measure import Row, mean_ratio

TITLES = {
    "reduction": "reduction, s",
    "process": "file to file, s",
    "memory": "peak memory, MiB",
}


def rounded(value: float, digits: int = 3) -> str:
    """That many significant digits, without an exponent."""
    decimals = digits - 1 - math.floor(math.log10(value)) if value > 0 else 0
    return f"{value:,.{max(decimals, 0)}f}"


def times(ratio: float | None) -> str:
    return "-" if ratio is None else f"{ratio:,.1f}\N{MULTIPLICATION SIGN}"


def cell(row: Row, contestant: str, figure: str, is_peer: bool) -> str:
    result = row.results[contestant]
    if result.sizes is None:
        return f"over {result.figures[figure]:g}" if figure in result.figures else "-"
    ratio = None if is_peer else row.ratio(contestant, figure)
    return rounded(result.figures[figure]) + (f" ({times(ratio)})" if ratio else "")


def table(rows: list[Row], figure: str) -> str:
    peer, *ours = names = list(rows[0].results)
    lines = [[TITLES[figure], *names], ["---", *["---:"] * len(names)]]
    for row in rows:
        cells = (cell(row, name, figure, name == peer) for name in names)
        lines.append([row.name.replace("|", "\\|"), *cells])
    partial = any(row.results[peer].sizes is None for row in rows)
    title = f"geometric mean, where {peer} finished" if partial else "geometric mean"
    lines.append([title, "", *(times(mean_ratio(rows, name, figure)) for name in ours)])
    return "\n".join(f"| {' | '.join(line)} |" for line in lines)


def markdown(rows: list[Row]) -> str:
    return "\n\n".join(table(rows, figure) for figure in TITLES)
