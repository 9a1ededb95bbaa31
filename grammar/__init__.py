"""Text to typed queries. `parse`, the query types and the errors are public; the rest is not."""

from grammar.errors import Invalid, QueryError, Unclear
from grammar.query import Query

__all__ = ["Invalid", "Query", "QueryError", "Unclear", "parse"]


def parse(text: str) -> Query:
    """The query that a command, formula or word problem asks. Raises Unclear or Invalid."""
    from grammar.reader import read
    from grammar.reading import Context
    from grammar.spelling import spell

    readings = read(text, Context())
    if len(readings) > 1:
        choices = tuple(spell(reading.query) for reading in readings)
        raise Unclear("This asks several questions. Which one?", None, choices)
    return readings[0].query
