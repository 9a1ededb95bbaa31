"""Builds the Lark parsers, each on first use."""

import os
from pathlib import Path
from typing import Any

from lark import Lark


def load_parser(grammar: Path, **options: Any) -> Lark:
    """The LALR parser of a .lark file. Its tables are cached, as they are most of a cold start."""
    source = grammar.read_text(encoding="utf-8")
    return Lark(source, parser="lalr", cache=_cache_file(grammar), **options)


def _cache_file(grammar: Path) -> str | bool:
    # Lark's own default is a pickle in the shared temporary folder, which others could plant.
    try:
        folder = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "pvbot"
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    except (OSError, RuntimeError):
        return False
    if not os.access(folder, os.W_OK):
        return False
    return str(folder / f"{grammar.parent.name}-{grammar.stem}.tables")
