import zipfile
from pathlib import Path

import pytest

WORKBOOKS = Path(__file__).parents[1] / "workbooks"
TUTORIAL = Path(__file__).resolve().parents[3] / "docs/tutorial"
CONTENT = {"xlsx": "xl/worksheets/sheet1.xml", "ods": "content.xml"}
either_kind = pytest.mark.parametrize("kind", CONTENT)


def altered(tmp_path, kind, old, new):
    """The workbook with two sheets, with one change to the first."""
    file = tmp_path / f"altered.{kind}"
    with zipfile.ZipFile(WORKBOOKS / f"two-sheets.{kind}") as source, \
            zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as target:
        for name in source.namelist():
            contents = source.read(name)
            if name == CONTENT[kind]:
                assert old.encode() in contents
                contents = contents.replace(old.encode(), new.encode(), 1)
            target.writestr(name, contents)
    return [file, "--sheet=Sound"]


@either_kind
def test_the_tutorial_gives_one_result_in_every_form(rap, kind):
    def solved(file):
        return rap.json("solve", file, "--config", TUTORIAL / "station.ini") | {"seconds": 0}
    assert solved(WORKBOOKS / f"station.{kind}") == solved(TUTORIAL / "station.csv")


@either_kind
def test_formulas_percentages_merges_and_a_cover_sheet(rap, kind):
    design = "subsystem,component,count\npump,a  & b,3\npump,7,1\nvalve,v,3\n"
    result = rap.json("evaluate", WORKBOOKS / f"features.{kind}", "-", "--limit=cost=9.9",
                      stdin=design)
    assert result["feasible"] and result["resources"] == {"cost": 9.9, "mass": 5.935999999999999}
    assert result["reliability"] == pytest.approx((1 - 0.045 ** 3 * 0.1) * 0.992, rel=1e-15)
    assert "sheet 'Parts', row 7: the closing row 'Total'" in result["notes"][1]
    assert "cell F5: it is merged with the number above" in result["notes"][0]


@either_kind
def test_a_sheet_is_chosen_and_an_error_cell_is_named(rap, kind):
    file = WORKBOOKS / f"two-sheets.{kind}"
    assert "'Sound', 'Broken' could each be" in rap("evaluate", file, status=2).stderr
    assert "no sheet 'x', only 'Sound'" in rap("evaluate", file, "--sheet=x", status=2).stderr
    assert rap.json("evaluate", file, "--sheet=Sound")["reliability"] == 0.9
    error = "sheet 'Broken', cell C2: the cell holds the error #DIV/0!"
    assert error in rap("evaluate", file, "--sheet=Broken", "--limit=cost=1", status=2).stderr
    assert error in rap.json("evaluate", file, "--sheet=Broken")["notes"][0]


ODS_CELL = ('<table:table-cell office:value-type="float" office:value="0.9" '
            'calcext:value-type="float"><text:p>0.9</text:p></table:table-cell>')
ENTITY = '<!DOCTYPE x [<!ENTITY e SYSTEM "outside.txt">]>'


@pytest.mark.parametrize("kind, old, new, cause", [
    ("xlsx", "<v>0.9</v>", "<f>1-0.1</f>", "cell B2: the formula has no stored value"),
    ("ods", ODS_CELL, '<table:table-cell table:formula="of:=1"/>', "cell B2: the formula has no"),
    ("xlsx", "<worksheet", ENTITY + "<worksheet", "DOCTYPE"),
    ("ods", "<office:document-content", ENTITY + "<office:document-content", "DOCTYPE"),
    ("xlsx", "<sheetData>", "<a>" * 1000, "nested more than"),
    ("xlsx", "<sheetData>", "<sheetData>" + " " * (65 << 20), "unpacks past the limit of 64 MiB"),
    ("xlsx", "<sheetData>", '<sheetData a="' + "a" * (2 << 20) + '">', "a tag of more than"),
    ("xlsx", 'r="B2"', 'r="ZZZZZZZZZZZZZZZ2"', "is no cell"),
    ("xlsx", "</sheetData>", "", "damaged"),
    ("ods", ODS_CELL, '</table:table-row><table:table-row table:number-rows-repeated="1000000">'
     + ODS_CELL.replace(" ", ' table:number-columns-repeated="1000" ', 1), "expand past"),
    ("ods", "<text:p>a<", '<text:p><text:s text:c="2000000000"/><', "a cell is longer"),
], ids=lambda value: value[:20])
def test_a_faulty_or_boundless_workbook_is_refused(rap, tmp_path, kind, old, new, cause):
    assert cause in rap("evaluate", *altered(tmp_path, kind, old, new), status=2).stderr


@pytest.mark.parametrize("kind, old, new", [
    ("xlsx", "</sheetData>", '</sheetData><mergeCell ref="A2:A16000000"/><mergeCell ref="F:G"/>'),
    ("xlsx", "</sheetData>", '<row r="9"><c r="F9" t="e"><v>#VALUE!</v></c></row></sheetData>'),
    ("xlsx", 't="n"><v>0.9</v>', 't="inlineStr"><is><t>0_x002E_9_x000D_</t></is>'),
    ("ods", ODS_CELL, '<table:table-cell office:value-type="string" office:string-value="0.9"/>'),
    ("ods", ODS_CELL, ODS_CELL.replace('"0.9"', '"90"').replace("0.9", "90.0%")),
], ids=range(5))
def test_an_ordinary_oddity_changes_nothing(rap, tmp_path, kind, old, new):
    assert rap.json("evaluate", *altered(tmp_path, kind, old, new))["reliability"] == 0.9


def test_parts_are_found_in_any_case_and_a_large_picture_is_not_unpacked(rap, tmp_path):
    with zipfile.ZipFile(WORKBOOKS / "two-sheets.xlsx") as source, \
            zipfile.ZipFile(tmp_path / "odd.xlsx", "w", zipfile.ZIP_DEFLATED) as target:
        for name in source.namelist():
            target.writestr(name.upper().replace("/", "\\"), source.read(name))
        target.writestr("xl/media/image1.bmp", bytes(65 << 20))
    assert rap.json("evaluate", tmp_path / "odd.xlsx", "--sheet=Sound")["reliability"] == 0.9


@pytest.mark.parametrize("shown, doubt", [("9.0", "may show another number"), ("0.9k", "adds 'k'")])
def test_what_a_format_shows_and_is_not_read_is_a_doubt(rap, tmp_path, shown, doubt):
    words = altered(tmp_path, "ods", "<text:p>0.9<", f"<text:p>{shown}<")
    assert doubt in rap.json("evaluate", *words)["doubts"][0]


def test_hidden_rows_are_read_with_a_note(rap, tmp_path):
    words = altered(tmp_path, "xlsx", '<row r="2" customFormat="false" ht="12.8" hidden="false"',
                    '<row r="2" hidden="true"')
    assert "hidden or filtered rows" in rap.json("evaluate", *words)["notes"][0]
