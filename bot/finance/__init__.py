"""The calculation core: a typed query in, a worked Solution out. No I/O, no chat."""
