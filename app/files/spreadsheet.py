"""Columns and rows out to CSV or XLSX. Text stays text: no cell is ever a formula."""

import csv
import io
import re
from collections.abc import Iterable, Sequence
from datetime import date, datetime
from decimal import Decimal
from typing import Literal

Format = Literal["csv", "xlsx"]
Value = str | float | int | bool | date | None

MEDIA_TYPES: dict[Format, str] = {
    "csv": "text/csv; charset=utf-8",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
}

# Text that already starts with apostrophes gets one more, so that reading can always take one off.
_FORMULA_LIKE = re.compile(r"'*\s*[=+\-@]")
_THREE_DECIMALS = re.compile(r"-?[1-9]\d{0,2}\.\d{3}")
_LOOKS_ESCAPED = re.compile(r"_(?=x[0-9A-Fa-f]{4}_)")
_CONTROLS = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")


def write_spreadsheet(
    file_format: Format, columns: Sequence[str], rows: Iterable[Sequence[Value]], title: str = "Table"
) -> bytes:
    """`title` names the workbook's sheet. Times are written as they are given, without their zone."""
    return _csv(columns, rows) if file_format == "csv" else _xlsx(columns, rows, title)


def unguarded(text: str) -> str:
    """A CSV cell without the apostrophe that kept it from being taken for a formula."""
    return text[1:] if text.startswith("'") and _FORMULA_LIKE.match(text) else text


def as_text(value: Value) -> str:
    """A value as it is typed: every digit, no exponent, no thousands marks."""
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, float):
        text = repr(float(value))
        return format(Decimal(text), "f") if "e" in text else text.removesuffix(".0")
    if isinstance(value, datetime):
        return f"{value:%Y-%m-%d %H:%M:%S}"
    return "" if value is None else str(value)


def _csv(columns: Sequence[str], rows: Iterable[Sequence[Value]]) -> bytes:
    out = io.StringIO()
    writer = csv.writer(out)
    writer.writerow(map(_csv_cell, columns))
    writer.writerows(map(_csv_cell, row) for row in rows)
    return out.getvalue().encode("utf-8-sig")  # without the mark Excel assumes a local code page


def _csv_cell(value: Value) -> str:
    if isinstance(value, str):
        return "'" + value if _FORMULA_LIKE.match(value) else value
    text = as_text(value)
    # Where the comma is the decimal mark, a spreadsheet would read 1.125 as a thousand and more.
    return text + "0" if _THREE_DECIMALS.fullmatch(text) else text


def _xlsx(columns: Sequence[str], rows: Iterable[Sequence[Value]], title: str) -> bytes:
    from openpyxl import Workbook
    from openpyxl.cell import Cell, WriteOnlyCell
    from openpyxl.styles import Font
    from openpyxl.utils import get_column_letter

    book = Workbook(write_only=True)
    sheet = book.create_sheet(_CONTROLS.sub("", re.sub(r"[\\/?*:\[\]']", " ", title))[:31].strip() or "Table")
    sheet.freeze_panes = "A2"
    for number, name in enumerate(columns, 1):
        sheet.column_dimensions[get_column_letter(number)].width = max(14, len(name) + 3)

    def cell(value: Value, bold: bool = False) -> Cell | Value:
        if isinstance(value, datetime):
            return value.replace(tzinfo=None)
        if isinstance(value, float) and float(f"{value:.16g}") != value:
            exact = WriteOnlyCell(sheet, as_text(value))  # openpyxl would drop the seventeenth digit
            exact.data_type = "n"
            return exact
        if not isinstance(value, str) or not value:
            return None if value == "" else value
        text = WriteOnlyCell(sheet, _LOOKS_ESCAPED.sub("_x005F_", _CONTROLS.sub("", value)))
        text.data_type = "s"
        if _FORMULA_LIKE.match(value):
            text.quotePrefix = True  # stays text when the cell is edited, too
        if bold:
            text.font = Font(bold=True)
        return text

    sheet.append([cell(name, bold=True) for name in columns])
    for row in rows:
        sheet.append([cell(value) for value in row])
    out = io.BytesIO()
    book.save(out)
    return out.getvalue()
