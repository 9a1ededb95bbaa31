"""pvbot. `answer` and the types that it returns are public; the rest is not."""

from bot.public import Answer, Step, answer

__all__ = ["Answer", "Step", "answer"]
