"""The ratios of reduction time as an SVG bar chart."""

from __future__ import annotations

from html import escape

from measure import Row, summary
from table import times

WIDTH, LEFT, RIGHT, TOP = 760, 190, 60, 70
BAR, GAP = 15, 14
COLOURS = ["#0072b2", "#56b4e9", "#e69f00"]


def text(x: float, y: float, content: str, attributes: str = "") -> str:
    return f'<text x="{x:.1f}" y="{y:.1f}" {attributes}>{escape(content)}</text>'


def box(x: float, y: float, width: float, height: float, colour: str) -> str:
    return f'<rect x="{x}" y="{y}" width="{width:.1f}" height="{height}" fill="{colour}"/>'


def draw(rows: list[Row]) -> str:
    peer, ours = "the best peer", list(rows[0].ours)
    groups = [(row.name, [row.ratio(name, "reduction") for name in ours]) for row in rows]
    summaries = [summary(rows, name, "reduction") for name in ours]
    groups += [(title, [ratios[title] for ratios in summaries]) for title in summaries[0]]
    largest = max([1.0, *(ratio for _, ratios in groups for ratio in ratios if ratio)])
    scale = (WIDTH - LEFT - RIGHT) / largest
    pitch = len(ours) * BAR + GAP
    bottom = TOP + len(groups) * pitch

    title = f"Reduction: how many times as fast as the best of {', '.join(rows[0].peers)}"
    parts = [box(0, 0, WIDTH, bottom + 24, "white")]
    parts.append(text(LEFT, 24, title, 'font-size="16" font-weight="bold"'))
    for index, (name, colour) in enumerate(zip(ours, COLOURS, strict=False)):
        x = LEFT + 150 * index
        parts += [box(x, 39, 12, 12, colour), text(x + 18, 49, name)]
    parts.append(box(round(LEFT + scale), TOP - 6, 1, bottom - TOP + 4, "#999"))
    parts.append(text(LEFT + scale, bottom + 12, peer, 'text-anchor="middle"'))

    for index, (name, ratios) in enumerate(groups):
        y = TOP + index * pitch
        middle = y + len(ours) * BAR / 2 + 3
        parts.append(text(LEFT - 10, middle, name, 'text-anchor="end"'))
        if not any(ratios):
            parts.append(text(LEFT + scale + 6, middle, "no peer finished"))
        for ratio, colour in zip(ratios, COLOURS, strict=False):
            if ratio:
                parts.append(box(LEFT, y, ratio * scale, BAR - 2, colour))
                parts.append(text(LEFT + max(ratio, 1) * scale + 5, y + 11, times(ratio)))
            y += BAR

    opening = (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {WIDTH} {bottom + 24}" '
        f'width="{WIDTH}" font-family="sans-serif" font-size="12" fill="#222" role="img">'
    )
    return "\n".join([opening, f"<title>{escape(title)}</title>", *parts, "</svg>", ""])
