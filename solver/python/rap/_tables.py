"""Tables in memory, in the forms that the reader takes."""

import csv
import datetime
import io
import numbers
import sys
from collections.abc import Iterable, Mapping
from decimal import Decimal
from typing import Any

_TYPED_TABLE = "\x01typed table\n"  # The form is in src/read/files/rows.hpp.


def cell_text(value: object) -> str:
    """A float is its first 15 digits, as in a workbook, and a missing value is an empty cell."""
    pandas = sys.modules.get("pandas")
    if value is None or (pandas and (value is pandas.NA or value is pandas.NaT)):
        return ""
    if isinstance(value, datetime.timedelta):
        return f"{value.total_seconds() / 3600:.15g} h"
    if isinstance(value, numbers.Real) and not isinstance(value, numbers.Integral):
        # What a 32-bit float prints is what it was typed as.
        number = float(value if isinstance(value, numbers.Rational) else str(value))
        return f"{number:.15g}" if number == number else ""
    return str(value)


def _rows(table: Any) -> tuple[str, list[Iterable[object]]]:
    """A name for messages, and the rows, header first."""
    pandas, polars = sys.modules.get("pandas"), sys.modules.get("polars")
    if pandas and isinstance(table, pandas.DataFrame):
        index = [name for name in table.index.names if name is not None and name not in table]
        table = table.reset_index(index) if index else table
        columns = (table.iloc[:, column].array for column in range(len(table.columns)))
        return "DataFrame", [table.columns, *zip(*columns)]
    if polars and isinstance(table, (polars.DataFrame, polars.LazyFrame)):
        as_typed = polars.col(polars.Float32).cast(polars.String).cast(polars.Float64)
        table = table.lazy().with_columns(as_typed).collect()
        return "DataFrame", [table.columns, *table.iter_rows()]
    records = list(table) if isinstance(table, Iterable) else [table]
    if not all(isinstance(record, Mapping) for record in records):
        raise TypeError("expected a path, a DataFrame or a list of dicts, "
                        f"not {type(table).__name__}")
    header = list(dict.fromkeys(key for record in records for key in record))
    return "list", [header, *([record.get(key) for key in header] for record in records)]


def _typed_cell(value: object) -> str:
    text = cell_text(value)
    is_number = isinstance(value, (numbers.Real, Decimal)) and text[-1:].isdigit()
    return f"{'n' if is_number else 't'}{len(text.encode())}:{text}"


def typed_text(table: Any) -> tuple[str, str]:
    """A name for messages, and the table with its numbers marked, so that none is guessed at."""
    name, rows = _rows(table)
    return name, _TYPED_TABLE + "\n".join("".join(map(_typed_cell, row)) for row in rows)


def csv_text(table: Any) -> tuple[str, str]:
    """A name for messages, and the table as CSV."""
    name, rows = _rows(table)
    text = io.StringIO()
    writer = csv.writer(text, quoting=csv.QUOTE_ALL, lineterminator="\n")
    writer.writerows(map(cell_text, row) for row in rows)
    return name, text.getvalue()
