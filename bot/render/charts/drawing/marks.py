"""The asker's own case: a dot, labelled on the side where the label covers least."""

import numpy as np
from matplotlib.axes import Axes

from bot.render.charts.drawing.canvas import INK, LINE_HEIGHT, TYPE_SIZE, VERMILION, Canvas
from bot.render.charts.drawing.frame import Band, Floats, Frame, Range
from bot.render.charts.shapes import Plot

_BACKING = {"facecolor": "white", "edgecolor": "none", "alpha": 0.85, "pad": 1}
_FAR = 13  # a label further than this from its dot gets a line to it


def draw_marks(canvas: Canvas, axes: Axes, frame: Frame, plot: Plot, bands: list[Band]) -> None:
    xs, ys = np.array([m.x for m in plot.marks]), np.array([m.y for m in plot.marks])
    dots, ink = frame.place(xs, ys), _inked(frame, plot, bands)
    room = frame.across[1] - frame.across[0] - 4
    for place, mark in enumerate(plot.marks):
        colour, shape, across = (VERMILION, "o", 7) if mark.is_own else (INK, "D", 5.5)
        if mark.is_own and not plot.layers:
            axes.vlines(mark.x, frame.y_range[0], mark.y, colour, ":", linewidth=0.9)
        axes.plot(mark.x, mark.y, shape, c=colour, mec="white", ms=across, clip_on=False, zorder=5)
        label = mark.label
        if not label:
            continue
        if canvas.width_of(label, bold=True) > room * 0.48:
            label = label.replace(" at ", "\nat ")
        size = canvas.size_to_fit(label, room, TYPE_SIZE, bold=True)
        width, height = canvas.width_of(label, size, True), LINE_HEIGHT * (label.count("\n") + 1)
        left, foot = _clearest(frame, ink, dots, place, (width, height))
        x, y = dots[:, place]
        side = "right" if left + width / 2 < x - 1 else "left"
        look = {"size": size, "weight": "bold", "color": colour, "bbox": _BACKING}
        canvas.write(left, foot, label, va="bottom", multialignment=side, **look)
        nearest = np.clip(x, left - 1, left + width + 1), np.clip(y, foot - 1, foot + height)
        if nearest[0] != x:
            nearest = nearest[0], np.clip(y, foot + height / 3, foot + height * 2 / 3)
        if np.hypot(nearest[0] - x, nearest[1] - y) > _FAR:
            canvas.line([x, nearest[0]], [y, nearest[1]], color=colour, linewidth=0.5)
        covered = np.meshgrid(np.linspace(0, width, 60), np.linspace(0, height, 8))
        ink = np.hstack([ink, [left + covered[0].ravel(), foot + covered[1].ravel()]])


def _inked(frame: Frame, plot: Plot, bands: list[Band]) -> Floats:
    """Points of the page that a label should not cover, as a row of xs and a row of ys."""
    xs, ys = [np.linspace(*frame.x_range, 60)], [np.zeros(60)]
    for mark in plot.marks:
        xs.append(np.full(70, mark.x))
        foot = frame.y_range[0] if mark.is_own else mark.y
        ys.append(np.r_[np.full(40, mark.y), np.linspace(foot, mark.y, 30)])
    for line in plot.lines:
        along = np.linspace(0, len(line.xs) - 1, 400)
        xs.append(np.interp(along, range(len(line.xs)), line.xs))
        ys.append(np.interp(along, range(len(line.ys)), line.ys))
    solid = [(layer.xs, head) for layer, (_, head) in zip(plot.layers, bands, strict=True)]
    if plot.arrows:
        solid.append((plot.arrows.xs, np.array(plot.arrows.ys)))
    for places, heads in solid:
        half_bar = (places[-1] - places[0]) / len(places) * 0.45 if plot.layers else 0
        for side in {-half_bar, half_bar}:
            xs.append(np.tile(places, 20) + side)
            ys.append(np.outer(np.linspace(0, 1, 20), heads).ravel())
    return frame.place(np.concatenate(xs), np.concatenate(ys))


def _clearest(frame: Frame, ink: Floats, dots: Floats, own: int, size: Range) -> Range:
    """The bottom left corner for a label: clear of ink, and nearer its own dot than another."""
    (x, y), (width, height) = dots[:, own], size
    (left, right), (bottom, top) = frame.across, frame.up

    def cost(corner: Range) -> float:
        across, up = ink[0] - corner[0], ink[1] - corner[1]
        covered = (across > -3) & (across < width + 3) & (up > -2) & (up < height + 2)
        away = np.hypot(
            dots[0] - dots[0].clip(corner[0], corner[0] + width),
            dots[1] - dots[1].clip(corner[1], corner[1] + height),
        )
        return float(covered.sum() * 6 + away[own] + 5 * (away[own] - away.min()))

    corners = (
        (min(max(x + dx, left + 2), right - width), min(max(y + dy, bottom + 2), top - height + 6))
        for gap in (5, 12, 22, 36, 60)
        for dy in (gap - 2, -height - gap + 2, -height / 2, 3)
        for dx in (gap, -width - gap, -width / 2)
    )
    return min(corners, key=cost)
