from random import Random

import pytest

from grammar.reader import read
from grammar.reading import Context, NumberStyle
from grammar.spelling import spell
from tests.grammar.queries import MAKERS


@pytest.mark.parametrize("make", MAKERS)
@pytest.mark.parametrize("style", [None, NumberStyle.COMMA])
def test_a_reading_and_its_other_readings_parse_back_in_any_chat(make, style):
    context = Context(style=style)
    for seed in range(200):
        query = make(Random(seed))
        (reading,) = read(spell(query), context)
        assert reading.query == query, spell(query)
        for other in filter(None, (each.other for each in reading.assumptions)):
            assert read(spell(other), context)[0].query == other, spell(other)
