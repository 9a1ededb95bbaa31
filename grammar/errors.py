"""Why a text is not a query, in a student's words."""

from enum import StrEnum

Span = tuple[int, int]


class Fact(StrEnum):
    """A fact that a question can lack."""

    QUESTION = "question"
    AMOUNT = "amount"
    TARGET = "target"
    PAYMENT = "payment"
    TERM = "term"
    RATE = "rate"
    FLOWS = "flows"
    OTHER = "other"


class QueryError(ValueError):
    """`span` holds offsets into the text as typed; each of `choices` is a command that runs."""

    def __init__(
        self, message: str, span: Span | None = None, choices: tuple[str, ...] = ()
    ) -> None:
        super().__init__(message)
        self.message = message
        self.span = span
        self.choices = choices


class Invalid(QueryError):
    """Unreadable, or past a limit."""


class Unclear(QueryError):
    """Readable in more than one way, or short of a fact."""


class Missing(Unclear):
    """Short of one fact, which the next message can supply. Its choices are only examples."""

    def __init__(self, message: str, fact: Fact, choices: tuple[str, ...] = ()) -> None:
        super().__init__(message, None, choices)
        self.fact = fact
