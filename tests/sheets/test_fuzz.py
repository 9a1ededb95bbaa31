"""Any table gives flows or a message, and a saved one gives back the flows that went in."""

import csv
import io
import os
from contextlib import suppress
from decimal import Decimal

from hypothesis import given, settings
from hypothesis import strategies as st

from bot.sheets import read_file, read_pasted
from grammar.errors import QueryError
from grammar.reading import Context
from tests.sheets.test_xlsx import workbook

seeded = settings(
    max_examples=int(os.environ.get("PVBOT_FUZZ_EXAMPLES", "100")), derandomize=True, deadline=None
)
WORDS = (
    "Year|Date|Cash flow|Net|Inflow|Outflow|Payments|Total|NPV|Rate|Initial investment|Frequency|"
    "Buy|Sell|Now|Year 2|Q1 2026|Mar 2026|May|2025/26|1-3|2026|2026-01-15|01/02/2026|0|1|2|3|-1000|"
    '1,200|1.200|(40)|$5|€6|?7|-|10%|1e99|²|#REF!|=B2*2|=SUM(A1:B3)|"|npv at 10%|||'
).split("|")
cells = st.sampled_from(WORDS) | st.text("0123456789,.-() e", max_size=6) | st.text(max_size=3)
tables = st.lists(st.lists(cells, max_size=5), min_size=1, max_size=7)


@seeded
@given(tables, st.sampled_from([",", ";", "\t", " ", "  "]))
def test_any_text_gives_flows_or_a_message(rows, separator):
    text = "\n".join(map(separator.join, rows))
    with suppress(QueryError):
        assert read_file(text.encode("cp1252", "replace"), "flows.csv", Context()).amounts
    with suppress(QueryError):
        pasted = read_pasted(text, Context())
        assert pasted is None or pasted[1].amounts


@settings(seeded, max_examples=seeded.max_examples // 4)
@given(tables)
def test_any_sheet_gives_flows_or_a_message(rows):
    with suppress(QueryError):
        assert read_file(workbook(rows), "flows.xlsx", Context()).amounts


@seeded
@given(
    cents=st.lists(st.integers(-(10**9), 10**9), min_size=3, max_size=8),
    marks=st.sampled_from([",.", ".,", " ,", "'.", "_.", "_,"]),
    signs=st.sampled_from([("{}", "-{}"), ("${}", "(${})"), ("{} €", "-{} €"), ("£{} ", "-£{}")]),
    separator=st.sampled_from(",;\t"),
    encoding=st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "cp1252"]),
    start=st.sampled_from([0, 1, 2026]),
    habits=st.sets(st.sampled_from(["title", "headings", "total", "across", "blanks"])),
)
def test_habits_combine(cents, marks, signs, separator, encoding, start, habits):
    def written(amount):
        digits = f"{abs(amount):,.2f}".translate(str.maketrans(",.", marks)).replace("_", "")
        return signs[amount < 0].format(digits)

    amounts = tuple(Decimal(each) / 100 for each in cents)
    rows = [["Year", "Cash flow"]] * ("headings" in habits)
    rows += [[period, written(amount)] for period, amount in enumerate(amounts, start)]
    rows += [["Total", written(sum(amounts))]] * ("total" in habits)
    if "across" in habits:
        rows = list(zip(*rows, strict=True))
    rows = [["Kiln, phase 2", ""]] * ("title" in habits) + rows
    file = io.StringIO()
    ending = "\r\n\r\n" if "blanks" in habits else "\r\n"
    csv.writer(file, delimiter=separator, lineterminator=ending).writerows(rows)
    flows = read_file(file.getvalue().encode(encoding), "flows.csv", Context())
    assert (flows.amounts, flows.start) == (amounts, start if start < 2 else None)
