"""A workbook gives the answer of the CSV that LibreOffice saves from it as shown, or names a cell.

`make test-workbooks` runs this. Each table is written by openpyxl and by XlsxWriter, and saved
again by LibreOffice as .xlsx and .ods; pandas writes some more.
"""

import json
import re
import subprocess
from datetime import timedelta

import openpyxl
import pandas
import pytest
import xlsxwriter

HEADER = ["Part", "MTBF (h)", "MTTR (h)", "Cost"]
ROWS = [["pump", 20000, 4, 4200], ["valve", 50000, 30, 900], ["tank", 90000, 0.5, 7000]]
AS_SHOWN = "csv:Text - txt - csv (StarCalc):44,34,76,1,,0,false,true"


def formatted(column, code, scale=1, heading=None):
    """The plain table, with one column stored and shown otherwise."""
    header = [heading if heading and c == column else own for c, own in enumerate(HEADER)]
    codes = code if isinstance(code, list) else [code] * len(ROWS)
    return [header, *([(value * scale, own) if c == column else value
                       for c, value in enumerate(row)] for row, own in zip(ROWS, codes))]


def shares(heading, value, code):
    return [["Part", heading], ["pump", (value, code)], ["valve", (value / 2, code)]]


# These must agree with the CSV, with no cell to excuse them.
ALIKE = {
    "plain": [HEADER, *ROWS],
    "elapsed": formatted(2, "[h]:mm", 1 / 24),
    "elapsed-seconds": formatted(2, "[h]:mm:ss", 1 / 24, "MTTR"),
    "elapsed-in-days": formatted(2, "[hh]:mm", 1 / 24, "MTTR (days)"),
    "unit": formatted(1, '0 "h"', heading="MTBF"),
    "other-unit": formatted(1, '#,##0" days"'),
    "mass": formatted(3, r"0.0\ \k\g", heading="Weight"),
    "grouped": formatted(3, "#,##0.00"),
    "euros": formatted(3, "#,##0.00 [$€-407]"),
    "accounting": formatted(3, '_("$"* #,##0.00_);_("$"* (#,##0.00);_("$"* "-"??_);_(@_)'),
    "scientific": formatted(1, "0.00E+00"),
    "percent": shares("Unreliability", 0.004, "0.00%"),
    "quoted-percent": shares("Unreliability", 0.4, '0.0"%"'),
    "escaped-percent": shares("Reliability", 99.8, r"0.0\%"),
    "percent-twice": shares("Unreliability (%)", 0.4, '0.0" %"'),
    "thousands": formatted(3, "#,##0,", 1000),
    "millions": formatted(3, "0.0,,", 1e6),
    "units-row": [["Part", "MTBF", "MTTR", "Cost"], [None, "h", "min", "EUR"], *ROWS],
    "carriage-return": [["Part", "MTBF_x000D_\n(h)", *HEADER[2:]], *ROWS],
    "remark-aside": [HEADER, [*ROWS[0], None, "ask the vendor"], *ROWS[1:]],
    "error-in-notes": [[*HEADER, "Notes"], *([*row, "=1/0"] for row in ROWS)],
}
# These may differ from it, and must then name a cell.
DOUBTFUL = {
    "clock": formatted(2, "h:mm", 1 / 24),
    "minutes": formatted(2, "mm:ss", 1 / 1440),
    "thousands-with-k": formatted(3, '#,##0,"k"', 1000),
    "currencies": formatted(3, ["0 [$CHF]", "0 [$€-407]", '0 "PLN"']),
    "conditional": formatted(3, "[>=1000]0.0,;0"),
    "blank": formatted(3, ";;;"),
    "date": formatted(2, "yyyy-mm-dd"),
    "error-aside": [[*HEADER, "Check"], *([*row, "=1/0"] for row in ROWS)],
    "error": [HEADER, ["pump", "=1/0", 4, 1], *ROWS[1:]],
}


def cells_of(table):
    for r, row in enumerate(table):
        for c, cell in enumerate(row):
            if cell is not None:
                yield (r, c, *(cell if isinstance(cell, tuple) else (cell, "General")))


def by_openpyxl(file, table, change=lambda sheet: None):
    book = openpyxl.Workbook()
    for r, c, value, code in cells_of(table):
        book.active.cell(r + 1, c + 1, value).number_format = code
    change(book.active)
    book.save(file)


def by_xlsxwriter(file, table, calculation="auto"):
    with xlsxwriter.Workbook(file) as book:
        book.set_calc_mode(calculation)
        sheet = book.add_worksheet()
        for r, c, value, code in cells_of(table):
            value = value.replace("_x000D_", "\r") if isinstance(value, str) else value
            sheet.write(r, c, value, book.add_format({"num_format": code}))


def hide_the_catalog(sheet):
    sheet.parent.active = sheet.parent.create_sheet("Cover")
    sheet.sheet_state = "hidden"


MARKS = {
    "struck": (lambda sheet: setattr(sheet["A3"], "font", openpyxl.styles.Font(strike=True)),
               "cell A3: it is struck through"),
    "hidden-row": (lambda sheet: setattr(sheet.row_dimensions[4], "hidden", True),
                   "cell A4: the sheet has hidden"),
    "hidden-column": (lambda sheet: setattr(sheet.column_dimensions["D"], "hidden", True),
                      "cell D2: its column is hidden"),
    "merged": (lambda sheet: sheet.merge_cells("D2:D3"), "cell D3: it is merged"),
    "hidden-sheet": (hide_the_catalog, "which is hidden"),
}


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("workbooks")
    for name, table in (ALIKE | DOUBTFUL).items():
        by_openpyxl(folder / f"{name}.openpyxl.xlsx", table)
        by_xlsxwriter(folder / f"{name}.xlsxwriter.xlsx", table)
    for name, (change, _) in MARKS.items():
        by_openpyxl(folder / f"{name}.xlsx", [HEADER, *ROWS], change)
    frame = pandas.DataFrame({"subsystem": list("aabbbccd"), "component": list("stuvwxyz"),
                              "reliability": [0.9 + k / 100 for k in range(8)],
                              "installed": range(1, 9)}).set_index(["subsystem", "component"])
    frame.to_excel(folder / "grouped-frame.xlsx")
    frame.to_excel(folder / "grouped-frame-odf.ods")
    frame.to_csv(folder / "grouped-frame.csv")
    by_openpyxl(folder / "timedelta.xlsx", [HEADER, ["pump", 20000, None, 1]],
                lambda sheet: sheet.cell(2, 3, timedelta(hours=30)))
    written = sorted(folder.glob("*.xlsx"))
    for kind in (AS_SHOWN, "xlsx", "ods"):
        subprocess.run(["soffice", f"-env:UserInstallation={(folder / 'profile').as_uri()}",
                        "--headless", "--convert-to", kind, "--outdir", folder / "saved", *written],
                       check=True, capture_output=True)
    return folder


def forms_of(folder, stem):
    return [folder / f"{stem}.xlsx", folder / f"saved/{stem}.xlsx", folder / f"saved/{stem}.ods"]


def outcome(rap, file):
    """The figures, unless it is refused, and all that is said."""
    done = subprocess.run([rap.program, "evaluate", file, "--format=json"], capture_output=True,
                          text=True)
    assert done.returncode in (0, 2), done.stderr
    if done.returncode:
        return None, done.stderr
    result = json.loads(done.stdout)
    return [result["unreliability"], *result["resources"].values()], done.stderr


@pytest.mark.parametrize("writer", ["openpyxl", "xlsxwriter"])
@pytest.mark.parametrize("name", ALIKE | DOUBTFUL)
def test_a_workbook_is_read_as_it_is_shown(rap, folder, name, writer):
    shown, complaint = outcome(rap, folder / f"saved/{name}.{writer}.csv")
    assert shown or name in DOUBTFUL, complaint
    for file in forms_of(folder, f"{name}.{writer}"):
        figures, said = outcome(rap, file)
        agrees = shown and figures and figures == pytest.approx(shown, rel=1e-9)
        assert agrees or (name in DOUBTFUL and re.search(r"cell [A-E]\d", said)), (file, said)


@pytest.mark.parametrize("name", MARKS)
def test_what_a_person_would_pass_over_gets_a_note(rap, folder, name):
    for file in forms_of(folder, name):
        figures, said = outcome(rap, file)
        assert figures and MARKS[name][1] in said, file


def test_merged_groups_from_pandas(rap, folder):
    expected, _ = outcome(rap, folder / "grouped-frame.csv")
    for file in (*forms_of(folder, "grouped-frame"), folder / "grouped-frame-odf.ods"):
        assert outcome(rap, file) == (expected, ""), file


def test_a_timedelta_is_hours(rap, folder):
    for file in forms_of(folder, "timedelta"):
        assert outcome(rap, file)[0] == pytest.approx([30 / 20030, 1], rel=1e-12), file


def test_a_formula_that_was_never_calculated_is_no_zero(rap, tmp_path):
    by_xlsxwriter(tmp_path / "manual.xlsx", [HEADER, ["pump", 20000, "=2*2", 1]], "manual")
    figures, said = outcome(rap, tmp_path / "manual.xlsx")
    assert not figures and "cell C2: the formula has no stored value" in said
