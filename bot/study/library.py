"""The teaching material, which is kept as TOML under data/."""

import tomllib
from pathlib import Path
from typing import Any

_DATA = Path(__file__).with_name("data")


def load(pattern: str) -> dict[str, Any]:
    """The entries of every file that matches, in the order of the files' names."""
    return {
        name: entry
        for path in sorted(_DATA.glob(pattern))
        for name, entry in tomllib.loads(path.read_text(encoding="utf-8")).items()
    }
