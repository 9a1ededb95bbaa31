"""Questions whose answers tell which of them was answered."""

import re

QUESTION = "pv 50000 in 5y at 8% quarterly"
ANSWER = "33,648.57"
PV = "/pv@pv_test_bot"  # which privacy mode lets through


def asked(number, command="pv"):
    return f"{command} {number * 1250} in 1y at 25% annually"


def worth(number):
    return f"{number * 1000:,}.00"


def numbers_answered(chat):
    """In the order of the answers."""
    found = (re.match(r"PV = ([\d,]+),000\.00", message.text) for message in chat.from_bot)
    return [int(each[1].replace(",", "")) for each in found if each]
