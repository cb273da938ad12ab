"""Frequency polygons of ranks, a line a method, as SVG."""

from collections import Counter
from collections.abc import Mapping, Sequence

from motjuste.evaluation.suggestions import DEPTH

GROUP = 30  # ranks, about a screenful
_WIDTH, _HEIGHT, _LEFT, _TOP, _RIGHT, _BOTTOM = 640, 360, 56, 20, 620, 310
# Told apart by dash as well as by colour.
_STROKES = (
    ("#777777", "2 3"),
    ("#d55e00", "8 4"),
    ("#009e73", "4 3"),
    ("#cc79a7", "10 3 2 3"),
    ("#0072b2", "none"),
)


def rank_polygons(ranks: Mapping[str, Sequence[int | None]]) -> str:
    groups = DEPTH // GROUP
    shares = {}
    for method, found in ranks.items():
        counts = Counter((rank - 1) // GROUP for rank in found if rank)
        shares[method] = [100 * counts[group] / max(len(found), 1) for group in range(groups)]
    ceiling = 10 * (int(max(max(each) for each in shares.values())) // 10 + 1)

    def x(group: int) -> float:
        return round(_LEFT + (_RIGHT - _LEFT) * (group + 0.5) / groups, 1)

    def y(share: float) -> float:
        return round(_BOTTOM - (_BOTTOM - _TOP) * share / ceiling, 1)

    parts = [f'<rect width="{_WIDTH}" height="{_HEIGHT}" fill="white"/>']
    for share in range(0, ceiling + 1, 10):
        parts.append(f'<path d="M{_LEFT} {y(share)}H{_RIGHT}" stroke="#dddddd"/>')
        parts.append(_text(_LEFT - 8, y(share) + 4, f"{share}%", "end"))
    parts += [
        _text(x(n), _BOTTOM + 18, f"{n * GROUP + 1}–{(n + 1) * GROUP}", "middle")
        for n in range(groups)
    ]
    parts.append(
        _text((_LEFT + _RIGHT) / 2, _HEIGHT - 10, "Rank of the translator's words", "middle")
    )
    for number, (method, line) in enumerate(shares.items()):
        colour, dashes = _STROKES[number % len(_STROKES)]
        stroke = f'fill="none" stroke="{colour}" stroke-width="2" stroke-dasharray="{dashes}"'
        points = " ".join(f"{x(group)},{y(share)}" for group, share in enumerate(line))
        level = _TOP + 16 + 18 * number
        parts += [
            f'<polyline points="{points}" {stroke}/>',
            f'<path d="M440 {level}h40" {stroke}/>',
        ]
        parts.append(_text(488, level + 4, method, "start"))
    font = 'font-family="sans-serif" font-size="12"'
    head = f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {_WIDTH} {_HEIGHT}" {font}>'
    return "\n".join([head, *parts, "</svg>\n"])


def _text(x: float, y: float, words: str, anchor: str) -> str:
    return f'<text x="{x}" y="{y}" text-anchor="{anchor}">{words}</text>'
