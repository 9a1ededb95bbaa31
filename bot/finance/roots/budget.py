"""The processor time that one search may take."""

from time import thread_time

from bot.finance.solution import PastLimit

# Of a message's two seconds, reading a large workbook can need the rest.
_SEARCH_SECONDS = 0.8


class Budget:
    """Counts this thread's time only, so that a busy server refuses no more than an idle one."""

    def __init__(self, seconds: float = _SEARCH_SECONDS) -> None:
        self._deadline = thread_time() + seconds

    def check(self) -> None:
        if thread_time() >= self._deadline:
            raise PastLimit(
                "The search for every rate passed the time limit. Some rates could mislead "
                "without the others, so none is given. The NPV or the MIRR needs no search."
            )
