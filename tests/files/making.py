"""Files as other programs write them, and short ways to read them."""

import csv
import io
import zipfile
from datetime import date
from xml.sax.saxutils import escape, quoteattr

import openpyxl
import pytest
import xlwt

from app.files.tables import Context, TableError, read_table
from app.files.tables.catalogue import table_types

FRAMES = Context(frame_spacing_m=0.6, frame_zero_m=-1.2, length_m=100)


def read(source, table="weights", context=None, **answers):
    """Answers are given as `unit__mass_t="kg"` for the key `unit.mass_t`."""
    row_type = table_types()[table] if isinstance(table, str) else table
    data = source.encode() if isinstance(source, str) else source
    return read_table(row_type, data, {key.replace("__", "."): v for key, v in answers.items()}, context)


def refusal(source, table="weights", context=None, **answers):
    with pytest.raises(TableError) as caught:
        read(source, table, context, **answers)
    return caught.value


def asks(source, table="weights", context=None, **answers):
    error = refusal(source, table, context, **answers)
    assert not error.problems
    return [question.key for question in error.questions]


def spans(reading):
    return [(row.from_m, row.to_m, row.mass_t) for row in reading.rows]


def delimited(rows, separator=",", line_end="\n", quoting=csv.QUOTE_MINIMAL):
    out = io.StringIO()
    csv.writer(out, delimiter=separator, lineterminator=line_end, quoting=quoting).writerows(rows)
    return out.getvalue()


def xlsx(sheets, finish=None):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    return _saved(book, finish)


def xls(sheets, finish=None):
    book = xlwt.Workbook()
    for name, rows in sheets.items():
        sheet = book.add_sheet(name, cell_overwrite_ok=True)
        for r, row in enumerate(rows):
            for c, value in enumerate(row):
                style = xlwt.easyxf(num_format_str="DD/MM/YYYY") if isinstance(value, date) else None
                sheet.write(r, c, value, style or xlwt.Style.default_style)
    return _saved(book, finish)


def _saved(book, finish):
    if finish:
        finish(book)
    out = io.BytesIO()
    book.save(out)
    return out.getvalue()


def ods(sheets):
    """A row may be given as XML."""
    tables = "".join(
        f"<table:table table:name={quoteattr(name)}>{''.join(map(_ods_row, rows))}</table:table>"
        for name, rows in sheets.items()
    )
    names = ("office", "table", "text", "calcext")
    spaces = " ".join(f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"' for name in names)
    body = f"<office:body><office:spreadsheet>{tables}</office:spreadsheet></office:body>"
    return zipped(
        {
            "mimetype": "application/vnd.oasis.opendocument.spreadsheet",
            "META-INF/manifest.xml": "<manifest/>",
            "content.xml": f"<office:document-content {spaces}>{body}</office:document-content>",
        }
    )


def _ods_row(row):
    return (
        row if isinstance(row, str) else f"<table:table-row>{''.join(map(ods_cell, row))}</table:table-row>"
    )


def ods_cell(value):
    if value is None or value == "":
        return "<table:table-cell/>"
    if isinstance(value, str):
        text = escape(value).replace(" ", "<text:s/>")
        return f'<table:table-cell office:value-type="string"><text:p>{text}</text:p></table:table-cell>'
    if isinstance(value, date):
        return f'<table:table-cell office:value-type="date" office:date-value="{value}"/>'
    return f'<table:table-cell office:value-type="float" office:value="{value!r}"/>'


def zipped(parts):
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
    return out.getvalue()


WORKBOOKS = [xlsx, xls, ods]
