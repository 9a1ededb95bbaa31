"""Why a text is not taken as a change, in the ways that a conversation tells apart."""

from grammar.errors import Invalid, Span, Unclear

ASK_AGAIN = "Ask the whole question again."


class NewQuestion(Invalid):
    """It stands by itself, and inherits nothing."""

    def __init__(self) -> None:
        super().__init__("That is a new question.")


class Doubt(Unclear):
    """It is about the last question, but can be read in more than one way.

    Each of `rewordings` is a follow-up that says one of those ways plainly.
    """

    def __init__(self, message: str, span: Span | None = None, *rewordings: str) -> None:
        super().__init__(message, span)
        self.rewordings = rewordings


class SecondStage(Doubt):
    """It says what happens after the term. `clauses` holds its term and rate, if that is all."""

    def __init__(self, as_a_change: str, clauses: str | None = None) -> None:
        super().__init__(
            "That sounds like a second stage, and I work one stage at a time. Ask for the first, "
            "then go on from its result, as in “fv ans for 3y at 8%”. To change the question "
            "instead, send only the new figures.",
            None,
            as_a_change,
        )
        self.clauses = clauses


def not_the_change(span: Span | None) -> Doubt:
    return Doubt("Give the new figure, not the change.", span)
