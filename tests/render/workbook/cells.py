"""Reading a workbook, typing into it, and having Gnumeric recalculate it."""

import re
import subprocess
from io import BytesIO
from zipfile import ZipFile

from python_calamine import CalamineWorkbook


def sheets(content):
    """Each sheet's rows, with the values that its cells hold."""
    book = CalamineWorkbook.from_filelike(BytesIO(content))
    return [book.get_sheet_by_name(name).to_python() for name in book.sheet_names]


def answers(content):
    return [row[1] for row in sheets(content)[0] if row[0].startswith("Answer")]


def typed(content, cell, value, sheet=1):
    """The workbook with a number typed over a cell that holds one."""
    changed = BytesIO()
    with ZipFile(BytesIO(content)) as source, ZipFile(changed, "w") as target:
        for name in source.namelist():
            data = source.read(name)
            if name == f"xl/worksheets/sheet{sheet}.xml":
                text, count = re.subn(
                    rf'(<c r="{cell}"[^>]*><v>)[^<]*', rf"\g<1>{value}", data.decode()
                )
                assert count == 1, f"{cell} is no input"
                data = text.encode()
            target.writestr(name, data)
    return changed.getvalue()


def with_input(content, label, value):
    labels = [row[0] for row in sheets(content)[0]]
    return typed(content, f"B{labels.index(label) + 1}", value)


def recalculated(content, folder):
    source, target = folder / "in.xlsx", folder / "out.xlsx"
    source.write_bytes(content)
    subprocess.run(["ssconvert", "--recalc", source, target], check=True, capture_output=True)
    return target.read_bytes()


def differences(one, other):
    """The cells in which two workbooks differ by more than binary arithmetic explains."""
    found = []
    for place, (rows, other_rows) in enumerate(zip(sheets(one), sheets(other), strict=True)):
        for number, pair in enumerate(zip(rows, other_rows, strict=True), 1):
            for a, b in zip(*pair, strict=True):
                is_number = isinstance(a, float) and isinstance(b, float)
                if abs(a - b) > 1e-5 + 1e-9 * abs(a) if is_number else a != b:
                    found.append((place, number, a, b))
    return found
