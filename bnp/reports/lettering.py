"""Writes users' text on a picture as it is: never as a formula, and in a font that has it."""

import warnings
from typing import Any

from matplotlib import font_manager
from matplotlib.figure import Figure

from instances.errors import InputWarning

INK = "#1d2733"
_USUAL_FONT = "DejaVu Sans"


class Pen:
    """Writes at positions in inches from the figure's top left corner."""

    def __init__(self, figure: Figure, every_text: str) -> None:
        self._figure = figure
        self._fonts, missing = _fonts_for(set(map(ord, every_text)))
        self._escapes = {code: ascii(chr(code))[1:-1] for code in missing}
        if missing:
            message = f"no installed font has {chr(min(missing))!r}: the picture shows its code"
            warnings.warn(message, InputWarning, stacklevel=2)

    def write(self, x: float, y: float, text: str, room: float, **style: Any) -> None:
        """Text wider than `room` inches loses its middle, since ids often differ at their ends."""
        width, height = self._figure.get_size_inches()
        text = text.translate(self._escapes)
        style = {"size": 10, "color": INK, "va": "center", "family": self._fonts, **style}
        kept = min(len(text), 200)
        label = self._figure.text(
            x / width,
            1 - y / height,
            _shortened(text, kept),
            parse_math=False,
            usetex=False,
            **style,
        )
        while kept > 2 and (taken := label.get_window_extent().width / self._figure.dpi) > room:
            kept = min(kept - 1, int(kept * room / taken))
            label.set_text(_shortened(text, max(kept, 2)))


def _shortened(text: str, kept: int) -> str:
    return text if kept >= len(text) else f"{text[: kept - kept // 2]}…{text[-(kept // 2) :]}"


def _fonts_for(codes: set[int]) -> tuple[list[str], set[int]]:
    """Installed font families that together have the characters, and those that none has."""
    installed = sorted({font.name for font in font_manager.fontManager.ttflist})
    families = []
    for family in (_USUAL_FONT, *installed):
        # Matplotlib's font of last resort draws a placeholder for every character.
        if family.startswith("Last Resort"):
            continue
        try:
            path = font_manager.findfont(font_manager.FontProperties(family=[family]))
            found = codes & font_manager.get_font(path).get_charmap().keys()
        except (OSError, RuntimeError):
            continue
        if found:
            families.append(family)
            codes = codes - found
        if not codes:
            break
    return families, codes
