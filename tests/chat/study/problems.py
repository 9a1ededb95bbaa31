"""Answers to posed problems, worked from their wording."""

import re

from tests.double.world import BOT

ME = BOT["username"]
PRACTICE = f"/practice@{ME} perpetuity easy"
QUIZ = f"/quiz@{ME} perpetuity easy"


def perpetuity(text, *, due=False):
    """An easy perpetuity's value, to the cent; with `due`, as if its first payment were today."""
    payment = float(re.search(r"\$([\d,]+)", text)[1].replace(",", ""))
    rate = float(re.search(r"([\d.]+)%", text)[1]) / (400 if "quarter" in text else 100)
    return f"{payment / rate + payment * due:,.2f}"


def option(message, **how):
    """The number of the poll's option that has that value."""
    texts = [each["text"] for each in message.poll["options"]]
    return texts.index(f"${perpetuity(message.text, **how)}")
