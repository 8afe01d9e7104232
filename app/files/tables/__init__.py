"""Tables in and out. A `Row` model says which columns to look for; nothing else is written for a new table."""

from app.files.tables.export import write_table, write_template
from app.files.tables.reader import examine_table, read_table
from app.files.tables.reading import Context, Question, Reading, TableError

__all__ = [
    "Context",
    "Question",
    "Reading",
    "TableError",
    "examine_table",
    "read_table",
    "write_table",
    "write_template",
]
