"""Frequency polygons of ranks, a line a method, as SVG."""

from collections import Counter
from collections.abc import Mapping, Sequence

from motjuste.evaluation.suggestions import DEPTH

GROUP = 30  # ranks, about a screenful
SHARE_STEP = 10  # percentage points between grid lines
_WIDTH = 640
_HEIGHT = 360
# The edges of the plot, inside the labels.
_LEFT = 56
_TOP = 20
_RIGHT = 620
_BOTTOM = 310
# Colours and dash patterns: lines are told apart by both.
_STROKES = (
    ("#777777", "2 3"),
    ("#d55e00", "8 4"),
    ("#009e73", "4 3"),
    ("#cc79a7", "10 3 2 3"),
    ("#0072b2", "none"),
)


def rank_polygons(ranks: Mapping[str, Sequence[int | None]]) -> str:
    """`ranks` has, for each method, the rank of every problem's answer."""
    groups = DEPTH // GROUP
    shares = {}
    for method, own in ranks.items():
        counts = Counter((rank - 1) // GROUP for rank in own if rank)
        shares[method] = [100 * counts[group] / max(len(own), 1) for group in range(groups)]
    highest = int(max(map(max, shares.values())))
    ceiling = SHARE_STEP * (highest // SHARE_STEP + 1)

    def x(group: int) -> float:
        return round(_LEFT + (_RIGHT - _LEFT) * (group + 0.5) / groups, 1)

    def y(share: float) -> float:
        return round(_BOTTOM - (_BOTTOM - _TOP) * share / ceiling, 1)

    parts = [f'<rect width="{_WIDTH}" height="{_HEIGHT}" fill="white"/>']
    for share in range(0, ceiling + 1, SHARE_STEP):
        parts.append(f'<path d="M{_LEFT} {y(share)}H{_RIGHT}" stroke="#dddddd"/>')
        parts.append(_text(_LEFT - 8, y(share) + 4, f"{share}%", "end"))
    for group in range(groups):
        label = f"{group * GROUP + 1}–{(group + 1) * GROUP}"
        parts.append(_text(x(group), _BOTTOM + 18, label, "middle"))
    title = "Rank of the translator's words"
    parts.append(_text((_LEFT + _RIGHT) / 2, _HEIGHT - 10, title, "middle"))
    for number, (method, line) in enumerate(shares.items()):
        colour, dashes = _STROKES[number % len(_STROKES)]
        stroke = f'fill="none" stroke="{colour}" stroke-width="2" stroke-dasharray="{dashes}"'
        points = " ".join(f"{x(group)},{y(share)}" for group, share in enumerate(line))
        parts.append(f'<polyline points="{points}" {stroke}/>')
        legend_y = _TOP + 16 + 18 * number
        parts.append(f'<path d="M440 {legend_y}h40" {stroke}/>')
        parts.append(_text(488, legend_y + 4, method, "start"))
    font = 'font-family="sans-serif" font-size="12"'
    head = f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {_WIDTH} {_HEIGHT}" {font}>'
    return "\n".join([head, *parts, "</svg>\n"])


def _text(x: float, y: float, words: str, anchor: str) -> str:
    return f'<text x="{x}" y="{y}" text-anchor="{anchor}">{words}</text>'
