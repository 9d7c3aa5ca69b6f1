"""Tables in memory, as the CSV that a spreadsheet would save for them."""

import csv
import io
import numbers
import sys
from collections.abc import Iterable, Mapping
from typing import Any


def cell_text(value: object) -> str:
    """A number is the decimal that Python prints for it, and a missing value is an empty cell."""
    pandas = sys.modules.get("pandas")
    if value is None or (pandas and (value is pandas.NA or value is pandas.NaT)):
        return ""
    text = str(value)
    if isinstance(value, numbers.Real):
        # One missing value makes pandas hold a column of whole numbers as floats.
        return "" if text == "nan" else text.removesuffix(".0")
    return text


def table_text(table: Any) -> tuple[str, str]:
    """A DataFrame or some mappings as a name for messages, and CSV whose line 1 is the header."""
    pandas = sys.modules.get("pandas")
    rows: Iterable[Iterable[object]]
    if pandas and isinstance(table, pandas.DataFrame):
        index = [name for name in table.index.names if name is not None and name not in table]
        table = table.reset_index(index) if index else table
        name, header = "DataFrame", list(table.columns)
        rows = zip(*(table.iloc[:, column].array for column in range(len(header))))
    else:
        records = list(table) if isinstance(table, Iterable) else [table]
        if not all(isinstance(record, Mapping) for record in records):
            raise TypeError("expected a path, a DataFrame or a list of dicts, "
                            f"not {type(table).__name__}")
        name, header = "list", list(dict.fromkeys(key for record in records for key in record))
        rows = ([record.get(key) for key in header] for record in records)
    text = io.StringIO()
    writer = csv.writer(text, quoting=csv.QUOTE_ALL, lineterminator="\n")
    writer.writerows(map(cell_text, row) for row in (header, *rows))
    return name, text.getvalue()
