"""Sheets as engineers keep them. The answers were enumerated or integrated apart from rap."""

import math
import shlex
from pathlib import Path

import pytest

SHEETS = Path(__file__).parents[1] / "cases/sheets"
OPTIONS = "subsystem,component,reliability,cost\npump,a,0.9,3\npump,b,0.8,2\npump,c,0.7,1\n"


@pytest.fixture(autouse=True)
def among_the_sheets(monkeypatch):
    monkeypatch.chdir(SHEETS)


@pytest.mark.parametrize("command, unreliability, unused", [
    ("evaluate hidden.csv --column MTTR=ignore", 3.823753e-3, ["MTTR hours"]),
    ("evaluate architecture.csv", 5.259795e-4, ["cost"]),
    ("solve architecture.csv --target 1-1e-3", 5.259795e-4, []),
    ("evaluate mixed-figures.csv", 7.885266e-3, []),
    ("solve pfd.csv --limit cost=7", 0.0219, []),
    ("solve demand.csv --target 0.9999", 1 - 0.999988731, []),
    ("evaluate rounded-total.md", 1 - 0.99841875, []),
    ("evaluate turn-time.csv --column turn_time=mttr", 1 - 0.94936709, []),
    ("evaluate base-fit.csv --mission-time 1y", 1 - 0.99972848, []),
    ("evaluate base-fit.csv --column Base_FIT=failure_rate --mission-time 1y", 1 - 0.99972848, []),
    ("evaluate typed.md --mission-time 10y", 1 - 0.92824460, []),
    ("evaluate fleet.csv --set demand=90", 1 - 0.99408406, []),
    ("evaluate fleet.csv --set demand=90000kW", 1 - 0.99408406, []),
    ("evaluate fleet.csv --demand-curve hourly.csv --curve-demand 'north+South'", 1 - 0.96148895,
     ["Month", "Day", "Hour"]),
    ("evaluate turbines.csv --demand-curve load-duration.csv --curve-exceeded Time", 3.154086e-3,
     []),
    ("solve by-count.csv --limit cost=12", 1 - 0.744, []),
])
def test_a_sheet_is_read_as_meant_and_without_doubt(rap, command, unreliability, unused):
    answer = rap.json(*shlex.split(command), "--strict")
    assert answer["unreliability"] == pytest.approx(unreliability, abs=6e-9)
    assert (answer["doubts"], answer["unused_columns"]) == ([], unused)


@pytest.mark.parametrize("command, unused", [
    ("solve --limit cost=9", ["Supplier", "Weight (kg)", "Empty", "Base"]),
    ("solve --limit cost=9 --limit weight=9", ["Supplier", "Empty", "Base"]),
    ("solve --target 0.9 --minimize weight", ["Supplier", "Unit cost EUR", "Empty", "Base"]),
    ("frontier --resource cost --max-units 2", ["Supplier", "Weight (kg)", "Empty", "Base"]),
    ("solve --amount rack=base*n --limit rack=3",
     ["Supplier", "Unit cost EUR", "Weight (kg)", "Empty"]),
    ("read", ["Supplier", "Empty"]),
])
def test_the_unused_columns_depend_on_the_question(rap, command, unused):
    verb, *flags = command.split()
    sheet = "part,Supplier,reliability,Unit cost EUR,Weight (kg),Empty,Base\na,x,0.9,3,2,,1\n"
    assert rap.json(verb, "-", *flags, stdin=sheet)["unused_columns"] == unused


def test_doubts_are_counted_and_strict_refuses_them(rap, tmp_path):
    answer = rap.json("evaluate", "hidden.csv")
    assert len(answer["doubts"]) == 1 and answer["notes"] == answer["doubts"]
    text = rap("evaluate", "hidden.csv").stdout
    assert "yes, with 1 doubt\n" in text and "  column 'MTTR hours'\n" in text
    (tmp_path / "strict.ini").write_text("strict = true\n")
    for words in (["evaluate", "--config", tmp_path / "strict.ini"], ["read", "--strict"]):
        assert answer["doubts"][0] in rap(*words, "hidden.csv", status=2).stderr
    exported = rap("export", "hidden.csv", "--max-units=3", "--format=json").stdout
    assert rap.json("solve", "-", stdin=exported)["doubts"] == answer["doubts"]
    rap("solve", "-", "--strict", stdin=exported, status=2)


def test_a_clean_sheet_has_no_note_and_a_wide_one_few(rap):
    assert rap.json("solve", "-", "--limit=cost=5", stdin=OPTIONS)["notes"] == []
    extra = ("SFF DC HFT SIL PFH MDT MTBR Overhaul Derating Maintenance Outages Tag Site Colour "
             "Standard Owner Room").split()
    done = rap("evaluate", "-", stdin=f"part,reliability,{','.join(extra)}\n"
                                      f"a,0.9{',1' * 11}{',x' * 6}\n")
    assert len(done.stderr.splitlines()) == 2
    assert all(f"'{heading}'" in done.stdout for heading in extra)


@pytest.mark.parametrize("heading", ["Architecture", "MooN", "Notes", "Required", "Qty", "Group"])
def test_voting_is_read_under_any_heading(rap, heading):
    answer = rap.json("evaluate", "-", "--strict",
                      stdin=f"part,reliability,{heading}\na,0.9,2oo3\nb,0.5,1 out of 2\n")
    assert answer["reliability"] == pytest.approx(0.972 * 0.75)


@pytest.mark.parametrize("cell", [
    "5.0 × 10⁻⁷", "5*10^-7", "5 x 10^(-7)", "5x10-7", "5·10⁻⁷ /h", "0.5 × 10<sup>-6</sup>", "5E−07",
    r"$5 \times 10^{-7}$", "5e-7 each", "500 FIT ea.", "5e-7/unit"])
def test_a_number_is_read_as_it_is_typed(rap, cell):
    answer = rap.json("evaluate", "-", "--mission-time=1e6", stdin=f"part,λ (1/h)\na,{cell}\n")
    assert answer["reliability"] == pytest.approx(math.exp(-0.5))


@pytest.mark.parametrize("cell", ["4-8", "4 to 8", "4–8 h", "1e1 - 2e1", "6 ± 2", "4..8"])
def test_a_range_of_values_is_left_to_the_user(rap, cell):
    error = rap("evaluate", "-", stdin=f"part,mtbf (h),mttr (h)\na,900,{cell}\n", status=2).stderr
    assert f":2: mttr: '{cell}' is a range of values; choose one" in error


@pytest.mark.parametrize("flags", [[], ["--with-repair", "--mission-time=1y"]])
@pytest.mark.parametrize("heading", ["λDU (FIT)", "FIT_undetected", "Hidden failure rate (FIT)"])
def test_a_hidden_failure_is_never_repaired_at_once(rap, heading, flags):
    sheet = f"part,λ (FIT),{heading},MTTR (h)\na,900,300,8\n"
    assert "test interval" in rap("evaluate", "-", *flags, stdin=sheet, status=2).stderr


def test_a_rate_and_a_pfd_may_be_alternatives(rap):
    pfd = 1 + math.expm1(-0.02) / 0.02
    sheet = "subsystem,component,λDU (1/y),PFDavg,T1 (y),installed\ns,a,0.02,,1,1\n"
    assert rap.json("evaluate", "-", stdin=sheet + f"s,b,,{pfd},,1\n")["pfd_avg"] == pytest.approx(
        rap.json("evaluate", "-", stdin=sheet + "s,b,0.02,,,1\n")["pfd_avg"], rel=1e-9)


@pytest.mark.parametrize("formula", ["pump.a.cost = 15000", "cost[pump] = 15000"])
def test_a_formula_changes_no_cell(rap, formula):
    assert "would change no 'cost'" in rap("solve", "-", "--limit=cost=5", "--amount", formula,
                                           stdin=OPTIONS, status=2).stderr


@pytest.mark.parametrize("formula", ["pump.a = 15000", "a_cost = 15000", "reliability = 0.99"])
def test_a_formula_that_only_adds_a_resource_is_a_doubt(rap, formula):
    answer = rap.json("solve", "-", "--limit=cost=5", "--amount", formula, stdin=OPTIONS)
    assert "adds a resource" in answer["doubts"][0]


@pytest.mark.parametrize("heading", ["λDD (FIT)", "Dangerous detected (1/h)", "DD rate"])
def test_a_detected_rate_that_is_left_out_is_a_doubt(rap, heading):
    answer = rap.json("evaluate", "-", stdin=f"part,λDU (FIT),{heading},λSU,TI (y)\na,9,1,1,1\n")
    assert ["detected failures are left out" in doubt for doubt in answer["doubts"]] == [True]


@pytest.mark.parametrize("header", ["Item,Description", "Item,Tag", "Item,Assembly"])
def test_row_numbers_give_way_to_names(rap, header):
    answer = rap.json("evaluate", "-", stdin=f"{header},reliability\n1,fan,0.9\n2,pump,0.8\n")
    assert [entry["component"] for entry in answer["design"]] == ["fan", "pump"]
    assert answer["unused_columns"] == ["Item"]


@pytest.mark.parametrize("design", [
    "As built\n\nSub-system;Part name;No. of units\n;;pcs\npump;a;2,0\n;c;1\nTotal;;3\n",
    "# Design\n\n| Item | Part | Qty |\n|--|--|--|\n| 1 | a | 2 |\n| 2 | c | 1 |\n"
    "| | **Total** | 3 |\n",
    "subsystem,component,count\npump\n,a,2\n# and\n,c,1 pc\n,b,none\n",
])
def test_a_design_is_read_as_any_sheet(rap, tmp_path, design):
    (tmp_path / "parts.csv").write_text(OPTIONS)
    answer = rap.json("evaluate", tmp_path / "parts.csv", "-", "--strict", stdin=design)
    assert answer["unreliability"] == pytest.approx(0.1 * 0.1 * 0.3)
    wrong = rap.json("evaluate", tmp_path / "parts.csv", "-",
                     stdin="part,qty,Remark\na,2,x\nTotal,3\n")
    assert "the total is 3 units" in wrong["doubts"][0] and "Remark" in wrong["unused_columns"]


@pytest.mark.parametrize("curve, flags", [
    ("Site load\nLoad_MW,% of time exceeded\n90,0\n65,50\n40,100\n", []),
    ("Load,Fraction of year above\n-,-\n90,0\n40,1\n", []),
    ("Hours exceeded;Demand\nh;kW\n8760;40\n0;90\n", []),
    ("A (MW),B (kW),Time\n25,20000,0%\n10,10000,100%\n",
     ["--curve-demand=2 * (A + B)", "--curve-exceeded=time"]),
])
def test_a_load_duration_curve_is_integrated_exactly(rap, curve, flags):
    answer = rap.json("evaluate", "turbines.csv", "--demand-curve=-", "--strict", *flags,
                      stdin=curve)
    two_up, fewer = 6 * 0.97 ** 2 * 0.03 ** 2, 4 * 0.97 * 0.03 ** 3 + 0.03 ** 4
    assert answer["unreliability"] == pytest.approx(0.6 * two_up + fewer, rel=1e-12)


def test_what_sums_up_a_curve_is_no_level(rap):
    curve = 'Step,Load,Hours\n1,100,"3,000"\n2,0,"1,000"\nPeak,100\nTotal,,"4,000"\n'
    answer = rap.json("evaluate", "turbines.csv", "--demand-curve=-", "--strict", stdin=curve)
    assert answer["reliability"] == pytest.approx(0.75 * 0.97 ** 4 + 0.25)


def test_a_time_that_may_be_in_thousands_is_doubted(rap):
    answer = rap.json("evaluate", "-", stdin="part;λDU (1/h);T1 (h)\na;1.5e-6;8.760\n")
    assert "'T1 (h)' is read as 8.76; if the mark separates thousands" in answer["doubts"][0]


@pytest.mark.parametrize("demand, cause", [
    ("North * South", "by numbers only"), ("East", "no column is called 'East'"),
    ("North / 0", "divides by 0"), ("(North", "never closed"), ("7", "names no column"),
])
def test_a_bad_sum_of_columns_is_refused(rap, demand, cause):
    assert cause in rap("evaluate", "fleet.csv", "--demand-curve=hourly.csv", "--curve-demand",
                        demand, status=2).stderr


@pytest.mark.parametrize("sheet, flags, cause", [
    ("Type,Capacity (MW),Count,FOR\nCoal,200,2,0.1\nHydro,110,2,0.1\nTotal,310,4,\n",
     "--set demand=150", "the total of 'Capacity"),
    ("Part,FIT\nA,400\nB,150\nTotal,1000\n", "--mission-time 1y", "does not agree"),
    ("Device,Failure rate (FIT),Failure type,MTTR (h)\nPT,1000,DU,8\n", "", "stay hidden"),
    ("Part,MTBF (h),MTTR (h),Lead time (h)\nA,1000,2,46\n", "", "Lead time"),
    ("Device,λDU (FIT),TI (y),LT (y)\nPT,1000,1,15\n", "", "LT (y)"),
    ('Ref Des,Part,FIT\n"R1,R2",R,1000\nC1,C,2000\n', "--mission-time 1y", "several parts"),
    ("Part,Unavailability (h/yr)\nA,0.5\n", "", "plain shares"),
    ("Device,Ldu (FIT),MTTR (h)\nPT,1000,8\n", "--column Ldu=failure_rate", "test interval"),
])
def test_a_hopeful_reading_never_passes_as_sure(rap, sheet, flags, cause):
    assert cause in rap("evaluate", "-", *flags.split(), "--strict", stdin=sheet, status=2).stderr


def test_units_that_each_carry_a_share(rap):
    answer = rap.json("evaluate", "-", "--strict",
                      stdin="Part,Reliability,Config\nA,0.9,2x100%\nB,0.9,3 x 50%\nC,0.9,4x33%\n")
    assert answer["reliability"] == pytest.approx(0.99 * 0.972 * (0.9**4 + 4 * 0.9**3 * 0.1))


def test_what_a_design_or_a_curve_says_beside_its_figures_is_doubted(rap, tmp_path):
    (tmp_path / "design.csv").write_text("Part,Qty,Arrangement\nA,3,2oo3\n")
    answer = rap.json("evaluate", "-", tmp_path / "design.csv", stdin="Part,Reliability\nA,0.9\n")
    assert "only counts" in answer["doubts"][0]
    answer = rap.json("evaluate", "turbines.csv", "--demand-curve=-",
                      stdin="Time,Load\n00:00-06:00,50\n06:00-24:00,90\n")
    assert "spans of time differ" in answer["doubts"][0]


def test_durations_that_end_at_one_stay_durations(rap):
    def reliability(curve):
        return rap.json("evaluate", "turbines.csv", "--demand-curve=-",
                        stdin="demand,duration\n" + curve)["reliability"]
    assert reliability("40,1\n90,0.7\n") == pytest.approx(reliability("40,10\n90,7\n"), abs=1e-15)
