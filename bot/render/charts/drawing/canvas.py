"""The page and the house style. Lengths are in points, from the bottom left corner."""

import textwrap
from io import BytesIO
from typing import Any

from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties
from matplotlib.lines import Line2D
from matplotlib.transforms import Affine2D
from PIL import Image

from bot.render.captions import drawable

# Okabe and Ito's palette, which readers with any common colour blindness can tell apart.
BLUE, ORANGE, VERMILION = "#0072B2", "#E69F00", "#C24E00"
INK, GREY, FAINT = "#1A1A1A", "#555555", "#E4E4E4"

# On a phone 360 pixels wide, type of this size is 11 pixels high.
WIDTH, MARGIN, TYPE_SIZE = 272.0, 9.0, 8.5
LINE_HEIGHT = TYPE_SIZE * 1.3
_PIXELS_PER_POINT = 3.75  # the tallest chart stays within the 1,280 pixels that Telegram keeps

STYLE: dict[str, Any] = {
    "font.family": "DejaVu Sans",
    "font.size": TYPE_SIZE,
    "text.color": INK,
    "text.parse_math": False,  # a dollar sign is a dollar sign
    "text.hinting": "no_hinting",
    "axes.edgecolor": GREY,
    "axes.linewidth": 0.7,
    "lines.solid_capstyle": "round",
}


class Canvas:
    def __init__(self, height: float) -> None:
        self.height = height
        self.figure = Figure((WIDTH / 72, height / 72), dpi=72 * _PIXELS_PER_POINT)
        self.points = Affine2D().scale(_PIXELS_PER_POINT)
        self._agg = FigureCanvasAgg(self.figure)
        self._renderer = self._agg.get_renderer()  # type: ignore[no-untyped-call]

    def width_of(self, text: str, size: float = TYPE_SIZE, bold: bool = False) -> float:
        font = FontProperties(size=size, weight="bold" if bold else "normal")
        measure = self._renderer.get_text_width_height_descent
        widest: float = max(measure(line, font, False)[0] for line in drawable(text).split("\n"))
        return widest / _PIXELS_PER_POINT

    def size_to_fit(
        self, text: str, room: float, size: float = TYPE_SIZE, bold: bool = False
    ) -> float:
        return size * min(1, room / max(1, self.width_of(text, size, bold)))

    def write(self, x: float, y: float, text: str, **options: Any) -> None:
        self.figure.text(x, y, drawable(text), transform=self.points, **options)

    def line(self, xs: list[float], ys: list[float], **options: Any) -> None:
        self.figure.add_artist(Line2D(xs, ys, transform=self.points, **options))

    def heading(self, title: str, subtitle: str) -> float:
        """Write the heading, and return the height that is left under it."""
        room = WIDTH - 2 * MARGIN
        y = self.height - MARGIN - 9
        size = self.size_to_fit(title, room, 11, bold=True)
        self.write(MARGIN, y, title, size=size, weight="bold")
        for line in textwrap.wrap(subtitle, 58, max_lines=2, placeholder=" …"):
            y -= LINE_HEIGHT + 0.5
            self.write(MARGIN, y, line, size=self.size_to_fit(line, room, 8), color=GREY)
        return y - 6

    def png(self) -> bytes:
        self._agg.draw()  # type: ignore[no-untyped-call]
        pixels = self._agg.buffer_rgba()  # type: ignore[no-untyped-call]
        picture = Image.frombuffer("RGBA", self._agg.get_width_height(), pixels).convert("RGB")
        self.figure.clear()
        file = BytesIO()
        picture.save(file, "png", compress_level=3)
        return file.getvalue()
