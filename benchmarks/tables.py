"""Reading a table: time and memory at a quarter of the row limit and at the limit."""

import gc
import time
import tracemalloc
from math import isclose

from app.files.spreadsheet import Format
from app.files.tables import read_table
from app.files.tables.catalogue import table_types
from app.files.tables.export import write_records
from app.files.tables.sheet import MAX_ROWS
from benchmarks.figure import Figure

_SIZES = (MAX_ROWS // 4, MAX_ROWS)
_MOST_GROWTH = 5.0  # for four times the rows


def measure() -> list[Figure]:
    return [*_figures("csv"), *_figures("xlsx")]


def _figures(file_format: Format) -> list[Figure]:
    _cost(10, file_format)  # loads the modules
    (small_s, small_mb), (large_s, large_mb) = (_cost(count, file_format) for count in _SIZES)
    return [
        Figure(
            f"Reading {file_format.upper()}, {what}",
            f"{large:.1f} {unit} for {_SIZES[1]:,} rows, {large / small:.1f} times that for {_SIZES[0]:,}",
            f"linear: at most {_MOST_GROWTH:g} times",
            large / small <= _MOST_GROWTH,
        )
        for what, unit, small, large in (
            ("processor time", "s", small_s, large_s),
            ("peak Python memory", "MB", small_mb, large_mb),
        )
    ]


def _cost(count: int, file_format: Format) -> tuple[float, float]:
    row_type = table_types()["weights"]
    records = [
        {"from_m": n / 400, "to_m": (n + 1) / 400, "mass_t": n % 97 / 8, "label": f"Item {n}"}
        for n in range(count)
    ]
    data = write_records(row_type, records, file_format)
    del records
    gc.collect()
    start = time.process_time()
    totals = read_table(row_type, data).totals
    seconds = time.process_time() - start
    if not isclose(totals["mass_t"], sum(n % 97 / 8 for n in range(count))):
        raise AssertionError("The table read back with another mass")
    tracemalloc.start()
    read_table(row_type, data)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return seconds, peak / 1e6
