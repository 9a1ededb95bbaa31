"""From a panel's values to places on the page."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Range = tuple[float, float]
Band = tuple[Floats, Floats]  # the foot and the head of a stacked layer


@dataclass(frozen=True, slots=True)
class Frame:
    """Where the axes stand on the page, and the values at their ends."""

    across: Range
    up: Range
    x_range: Range
    y_range: Range

    def place(self, xs: Floats, ys: Floats) -> Floats:
        return np.array(
            [np.interp(xs, self.x_range, self.across), np.interp(ys, self.y_range, self.up)]
        )
