"""The PNG picture: the first bins in true proportions, with a legend."""

import io
import itertools
import math
from collections import Counter
from collections.abc import Mapping

import numpy as np
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.patches import Polygon, Rectangle

from bnp.reports import raster, words
from bnp.reports.lettering import INK, Pen
from bnp.reports.loads import Load, colours, loads_of
from instances.model import Instance
from instances.solution import Solution

MOST_LOADS = 12
MOST_LEGEND_ENTRIES = 36
MOST_UNPACKED = 6
MOST_NUMBERED_BOXES = 60

# Lengths on the page are in inches.
_WIDTH, _EDGE, _LINE, _HEADER, _CAPTION = 10.0, 0.3, 0.24, 1.2, 0.75
_INNER = _WIDTH - 2 * _EDGE
_LEGEND_COLUMNS = 3
_DPI = 130
_OVERSAMPLING = 2
_QUIET, _WARNING, _FRAME = "#5a6675", "#b3352c", "#8794a3"

Palette = Mapping[str | int, str]


def render(instance: Instance, solution: Solution) -> bytes:
    every_load = loads_of(instance, solution)
    loads, palette = every_load[:MOST_LOADS], colours(every_load)
    title = f"{words.literal(solution.name)}: {words.STATUSES[solution.status]}"
    headline = [title, *words.headline(instance, solution)]
    legend = _legend(instance, loads, palette)
    notes = _notes(solution, every_load)
    columns = 2 if len(loads) == 4 else min(max(len(loads), 1), 3)
    cell_width = _INNER / columns
    pixels = [int(side * _DPI * _OVERSAMPLING) for side in (cell_width - 0.3, 1.8 + 2.7 / columns)]
    cameras = [raster.Camera(load.space, *pixels) for load in loads]
    cell_height = (
        _CAPTION + 0.2 + max((c.height for c in cameras), default=0) / _DPI / _OVERSAMPLING
    )
    legend_top = _HEADER + cell_height * math.ceil(len(loads) / columns) + _LINE / 2
    notes_top = legend_top + _LINE * math.ceil(len(legend) / _LEGEND_COLUMNS) + _LINE / 2

    figure = Figure((_WIDTH, notes_top + _LINE * len(notes) + 0.1), _DPI, facecolor="white")
    canvas = FigureCanvasAgg(figure)
    captions = [_caption(instance, load) for load in loads]
    texts = [*headline, *(text for text, _ in legend + notes), *map("".join, captions)]
    pen = Pen(figure, "".join(texts))
    pen.write(_EDGE, 0.35, headline[0], _INNER, size=16)
    pen.write(_EDGE, 0.68, headline[1], _INNER, size=11)
    pen.write(_EDGE, 0.92, headline[2], _INNER, color=_QUIET)
    for index, (load, camera) in enumerate(zip(loads, cameras, strict=True)):
        x = _EDGE + cell_width * (index % columns)
        y = _HEADER + cell_height * (index // columns)
        _write_caption(pen, captions[index], x + cell_width / 2, y, cell_width - 0.1)
        _draw_load(_panel(figure, camera, x + cell_width / 2, y + _CAPTION), load, camera, palette)
    _write_legend(figure, pen, legend, legend_top)
    for row, (text, colour) in enumerate(notes):
        pen.write(_EDGE, notes_top + _LINE * row, text, _INNER, color=colour, size=9)
    content = io.BytesIO()
    canvas.print_png(content)  # type: ignore[no-untyped-call]
    return content.getvalue()


def _caption(instance: Instance, load: Load) -> list[str]:
    units = instance.units
    return [load.title, words.size(load.bin.sides, units.length), load.facts(units.weight)]


def _legend(instance: Instance, loads: list[Load], palette: Palette) -> list[tuple[str, str]]:
    """Text and colour of each entry. Quantities are those of the bins that are drawn."""
    counts: Counter[str | int] = Counter()
    for load in loads:
        counts.update({item.id: count * load.count for item, count in load.contents})
    sides = {item.id: words.size(item.sides, times="×") for item in instance.items}
    entries = [
        (f"{count} × {words.literal(label)}  ({sides[label]})", palette[label])
        for label, count in counts.items()
    ]
    if len(entries) > MOST_LEGEND_ENTRIES:
        kept = MOST_LEGEND_ENTRIES - 1
        entries[kept:] = [(f"and {len(entries) - kept:,} more item types", "none")]
    return entries


def _notes(solution: Solution, loads: list[Load]) -> list[tuple[str, str]]:
    notes = [
        (words.literal(f"Not packed: {row.quantity:,} × {row.item}: {row.reason}"), _WARNING)
        for row in solution.unpacked[:MOST_UNPACKED]
    ]
    if (more := len(solution.unpacked) - MOST_UNPACKED) > 0:
        notes.append((f"Not packed: {words.counted(more, 'more item type')}", _WARNING))
    if any(len(load.placements) <= MOST_NUMBERED_BOXES for load in loads[:MOST_LOADS]):
        notes.append(
            ("Numbers give the loading order. Some items may be hidden by others.", _QUIET)
        )
    if more := sum(load.count for load in loads[MOST_LOADS:]):
        notes.append(
            (f"Not drawn: {words.counted(more, 'more bin')}. See the HTML report.", _QUIET)
        )
    return notes


def _write_caption(pen: Pen, lines: list[str], centre: float, top: float, room: float) -> None:
    pen.write(centre, top + 0.15, lines[0], room, size=12, ha="center")
    for row, line in enumerate(lines[1:]):
        pen.write(centre, top + 0.39 + 0.19 * row, line, room, size=9, color=_QUIET, ha="center")


def _write_legend(figure: Figure, pen: Pen, entries: list[tuple[str, str]], top: float) -> None:
    width = _INNER / _LEGEND_COLUMNS
    for index, (text, colour) in enumerate(entries):
        row, column = divmod(index, _LEGEND_COLUMNS)
        x, y = _EDGE + width * column, top + _LINE * row
        corner = (x, figure.get_figheight() - y - 0.07)
        figure.add_artist(
            Rectangle(corner, 0.15, 0.15, fc=colour, transform=figure.dpi_scale_trans)
        )
        pen.write(x + 0.22, y, text, width - 0.3, size=9)


def _panel(figure: Figure, camera: raster.Camera, centre: float, top: float) -> Axes:
    """Axes whose units are the camera's pixels."""
    width, height = (side / _DPI / _OVERSAMPLING for side in (camera.width, camera.height))
    page = figure.get_figheight()
    left, bottom = centre - width / 2, page - top - height
    axes = figure.add_axes((left / _WIDTH, bottom / page, width / _WIDTH, height / page))
    axes.set(xlim=(0, camera.width), ylim=(0, camera.height))
    axes.set_axis_off()
    return axes


def _draw_load(axes: Axes, load: Load, camera: raster.Camera, palette: Palette) -> None:
    """The far walls, the boxes, then the three nearest edges, dashed."""
    square = np.array([(0, 0, 0), (0, 1, 0), (0, 1, 1), (0, 0, 1)])
    space, nearest = np.array(load.space, dtype=float), camera.out > 0
    for axis, wall in enumerate(("#eef1f5", "#f5f7f9", "#dfe5ec")):
        ring = np.roll(square + np.array([not nearest[axis], 0, 0]), axis, axis=1)
        axes.add_patch(Polygon(camera.pixels(ring * space), fc=wall, ec=_FRAME, lw=0.6, zorder=0))
        edge = camera.pixels([nearest * space, (nearest ^ (np.arange(3) == axis)) * space])
        axes.plot(*edge.T, color=_FRAME, lw=0.6, dashes=(3, 4), zorder=2)
    drawing = raster.draw(load, camera, palette)
    extent = (0, camera.width, 0, camera.height)
    axes.imshow(drawing.image, origin="lower", extent=extent, aspect="auto", zorder=1)
    if len(load.placements) <= MOST_NUMBERED_BOXES:
        _number_boxes(axes, drawing)


def _number_boxes(axes: Axes, drawing: raster.Drawing) -> None:
    """Writes each step in the middle of the largest face in sight that has room for it."""
    # Every few pixels will do. A spot has room if its neighbours show the same face.
    stride, reach = 4, 3
    faces = (3 * drawing.box_at + drawing.face_at)[::stride, ::stride]
    roomy = faces >= 0
    for shift in itertools.product((-reach, 0, reach), repeat=2):
        roomy &= faces == np.roll(faces, shift, (0, 1))
    spots, shown = np.argwhere(roomy), faces[roomy]
    largest = {face // 3: face for face, _ in reversed(Counter(shown.tolist()).most_common())}
    for box, face in largest.items():
        own = spots[shown == face]
        y, x = stride * own[np.argmin(((own - own.mean(axis=0)) ** 2).sum(axis=1))]
        axes.text(x, y, str(box + 1), size=8, color=INK, ha="center", va="center")
