"""Maintained plant from the command line. The answers were enumerated apart from this project."""

import itertools
import math
from fractions import Fraction
from pathlib import Path
from xml.etree import ElementTree

import pytest

CASES = Path(__file__).parents[1] / "cases"
FLOW = "solve flow.csv --max-units 5 --limit cost=45 --demand-curve"
MISSION = "--with-repair --mission-time 8760"


@pytest.fixture(autouse=True)
def among_the_cases(monkeypatch):
    monkeypatch.chdir(CASES)


@pytest.mark.parametrize("command, counts, figures", [
    ("solve crews.csv --limit cost=80", [5, 2],
     {"reliability": 0.99786289440, "mtbf": 31870.3125, "mean_downtime": 68.256094, "mttf": None}),
    (f"solve crews.csv {MISSION} --limit cost=100", [5, 3],
     {"reliability": 0.94923736582, "mttf": 163375.879, "mtbf": None, "time_unit": None}),
    ("evaluate voter.csv --mission-time 1000", [3, 1],
     {"reliability": 0.97260865405, "mttf": 8228.96859, "time_unit": "hours"}),
    ("solve voter.csv --mission-time 1000 --limit units=4", [3, 1], {"mttf": 8228.96859}),
    ("evaluate voting.csv", [4, 4, 3, 1], {"mtbf": 291334.49, "mean_downtime": 14.228521}),
    ("solve trip.csv --max-units 4 --limit cost=46", [3, 2, 1, 1],
     {"unreliability": 4.16012049e-4, "pfd_avg": 4.16012049e-4, "measure": "availability"}),
    ("solve trip.csv --max-units 4 --target 1-4.2e-4", [3, 2, 1, 1], {"cost_bound": 46}),
    (f"{FLOW} load.csv", [4, 3], {"reliability": 0.99689577701, "mtbf": None}),
])
def test_the_answer(rap, tmp_path, command, counts, figures):
    result = rap.json(*command.split())
    assert result.get("status", "optimal") == "optimal"
    assert [entry["count"] for entry in result["design"]] == counts
    assert {key: result[key] for key in figures} == pytest.approx(figures, rel=4e-8)
    text = rap(*command.split()).stdout
    for key, label in (("mttf", "MTTF "), ("mtbf", "MTBF  "), ("pfd_avg", "PFDavg")):
        assert (f"\n{label}" in text) == (result.get(key) is not None)

    verb, catalog, *flags = command.split()
    how = flags[:3] if "--with-repair" in flags else flags[:2] if "--mission-time" in flags else []
    curve = flags[-2:] if "--demand-curve" in flags else []
    clean = tmp_path / "clean.csv"
    clean.write_text(rap("read", catalog, *how, *curve, "--format=csv").stdout)
    again = rap.json(verb, clean, *how[:len(how) // 3], *flags[len(how):])
    for key in ("reliability", "mttf", "mtbf", "time_unit"):
        assert again[key] == pytest.approx(result[key], rel=1e-12)


@pytest.mark.parametrize("sheet, flags", [
    ("MTBF (h),repair_rate (1/d),crews\npump,2000,0.24,1", []),
    ("lambda (per 10^6 h),mu (1/h)\npump,500,0.01", ["--set=crews=1"]),
    ("MTBF (h),MTTR (min),Repair crews\npump,2000,6000,1", []),
])
def test_repair_is_the_same_in_any_units(rap, sheet, flags):
    result = rap.json("evaluate", "-", "--set=installed=2", *flags, stdin=f"part,{sheet}\n")
    assert result["unreliability"] == pytest.approx(2 / 442)
    assert (result["mean_downtime"], result["time_unit"]) == (pytest.approx(100), "hours")


def test_a_test_interval_may_have_its_own_unit_and_stand_on_any_row(rap):
    result = rap.json("evaluate", "-", stdin="""\
subsystem,component,lambda_DU (FIT),mttr (h),Proof test interval (y),installed
s,a,500,8,,1
s,b,100,8,2,0
""")
    exposure = 500e-9 * 17520
    assert result["pfd_avg"] == pytest.approx(1 + math.expm1(-exposure) / exposure)
    assert any("'mttr (h)' is not used" in note for note in result["notes"])


def test_few_crews_set_a_ceiling(rap):
    note = rap.json("solve", "-", "--target=0.9", status=1, stdin="""\
subsystem,component,mtbf,mttr,crews
s,a,100,100,1
""")["notes"][0]
    assert "however many units are fitted, the ceiling is 0.632120558828" in note  # 1 - 1/e


@pytest.mark.parametrize("heading, cells", [("crews", (0, 1.5)), ("test_interval", (0, 3)),
                                            ("repair_rate", (0, 2))])
def test_a_new_heading_out_of_its_company_changes_nothing(rap, heading, cells):
    sheet = "subsystem,component,reliability,{}\ns,a,0.9,{}\ns,b,0.8,{}\n".format(heading, *cells)
    result = rap.json("solve", "-", "--max-units=2", stdin=sheet)
    assert result["reliability"] == pytest.approx(0.99)
    assert any(f"'{heading}' is not used" in note for note in result["notes"])


def test_crews_that_are_limited_are_a_resource(rap):
    result = rap.json("solve", "crews.csv", "--limit=crews=5")
    assert result["resources"]["crews"] == 5
    assert not any("crew" in line for line in rap("solve", "crews.csv", "--limit=crews=5")
                   .stdout.splitlines() if " x " in line)


@pytest.mark.parametrize("columns, cells, flags, cause", [
    ("mttr,crews", "8,0", "", "crews: '0' is not a whole number"),
    ("mttr,crews,common_cause", "8,1,0.1", "", "crews has no formula with common_cause"),
    ("mttr,crews,capacity,demand", "8,1,2,3", "", "crews has no formula with capacities"),
    ("mttr,common_cause", "8,0.1", MISSION, "--with-repair has no formula with common_cause"),
    ("mttr,standby,switch", "8,cold,0.9", MISSION, "no formula with a switch below 1"),
    ("repair_rate", "0", "", "repair_rate: must be above 0"),
    ("test_interval", "0", "", "test_interval: must be above 0"),
    ("test_interval,standby", "9,cold", "", "test_interval has no formula with cold standby"),
    ("test_interval,capacity", "9,40", "--demand-curve load.csv", "no formula with capacities"),
    ("test_interval", "9", "--structure {structure}", "unless the subsystem is a single point"),
    ("mttr", "8", MISSION + " --structure {structure}", "unless the subsystem is a single point"),
])
def test_what_has_no_formula_is_refused_at_its_line(rap, tmp_path, columns, cells, flags, cause):
    structure = tmp_path / "structure.txt"
    structure.write_text("system = s | t")
    error = rap("solve", "-", "--max-units=3", *flags.format(structure=structure).split(), status=2,
                stdin=f"subsystem,component,mtbf,{columns}\ns,a,1000,{cells}\nt,a,900,{cells}\n")
    assert ":2" in error.stderr and cause in error.stderr


@pytest.mark.parametrize("command, cause", [
    ("solve trip.csv --target 1e-3", "write --target 1-1e-3"),
    ("solve crews.csv --limit cost=80 --with-repair", "needs a --mission-time"),
    (f"evaluate voter.csv {MISSION}", "needs an mttr"),
    ("solve crews.csv --limit cost=80 --demand-curve load.csv", "no 'capacity' column"),
    ("solve trip.csv --max-units 3 --method p6", "P6 cannot express proof tests"),
    ("evaluate voting.csv --plot never.svg", "only for a mission"),
])
def test_a_flag_that_cannot_apply_is_an_error(rap, command, cause):
    assert cause in rap(*command.split(), status=2).stderr


@pytest.mark.parametrize("curve, cause", [
    ("demand,duration\n100,4\n50,-1\n", ":3: duration: '-1' is negative"),
    ("demand,duration\n100,4\n50,\n", ":3: duration: it has no value"),
    ("demand,duration\n", ":1: the demand curve is empty"),
    ("demand,duration\n100,0\n", ":1: the demand curve is empty"),
    ("demand\n50\n501\n", ":3: no design can meet the demand of 501"),
    ("demand\n50\n1e9\n", ":3 takes more than 10000 units"),
    ("demand\n50\nhigh\n", ":3: demand: 'high' is not a number"),
    ("demand\n50,5\n", ":2: the row has more cells"),
    ("100\n80\n", ":1: the demand curve has no 'demand' column"),
])
def test_a_bad_curve_names_its_line(rap, curve, cause):
    assert cause in rap(*FLOW.split(), "-", status=2, stdin=curve).stderr


@pytest.mark.parametrize("curve, warning", [
    ("Site load\n\nLoad (t/h);Hours\n20,0;2060\n100;1500\n80;1200\n50;1500\n100;2500\n900;0\n", ""),
    ("| Demand | Share |\n|---|---|\n| 100 | 200% |\n| 80 | 60% |\n| 50 | 75% |\n| 20 | 103% |\n",
     ""),
    ("demand,duration\n100,4000\n80,1200\n50,1500\n20,2060\nTotal,8760\n", "is a total"),
    ("hours,load\n" + "".join(f"{hour},{load}\n" for hour, load in enumerate(
        [100] * 200 + [80] * 60 + [50] * 75 + [20] * 103)), "seems to number the rows"),
])
def test_a_curve_is_read_as_any_sheet(rap, curve, warning):
    result = rap.json(*FLOW.split(), "-", stdin=curve)
    assert result["reliability"] == pytest.approx(0.99689577701, abs=6e-12)
    assert [warning in note for note in result["notes"]] == [True] * bool(warning)


def test_a_fleet_loses_the_load_as_often_as_its_outage_table_says(rap, tmp_path):
    kinds = [(12, "0.02", 3), (50, "0.01", 2), (76, "0.04", 2), (155, "0.08", 1)]
    units = [(size, Fraction(out)) for size, out, count in kinds for _ in range(count)]
    loads = [Fraction(hour * 7919 % 4700, 10) for hour in range(200)]
    lost = Fraction()
    for ups in itertools.product((True, False), repeat=len(units)):
        supply = sum(size for up, (size, _) in zip(ups, units) if up)
        lost += (math.prod(1 - out if up else out for up, (_, out) in zip(ups, units))
                 * sum(load > supply for load in loads) / len(loads))
    curve = tmp_path / "load.csv"
    curve.write_text("demand\n" + "".join(f"{float(load)}\n" for load in loads))
    result = rap.json("evaluate", "-", "--set=subsystem=fleet", "--demand-curve", curve,
                      stdin="name,capacity,FOR,qty\n" + "".join(
                          f"U{size},{size},{out},{count}\n" for size, out, count in kinds))
    assert result["feasible"]
    assert result["unreliability"] == float(lost)
    assert result["downtime_hours_per_year"] == pytest.approx(float(8760 * lost))


def test_a_large_solve_leaves_the_mttf_to_evaluate(rap):
    sheet = "part,mtbf,installed\n" + "".join(f"p{k},1e6,1\n" for k in range(1000))
    solved = rap.json("solve", "-", "--mission-time=1", "--max-units=1", stdin=sheet)
    assert solved["mttf"] is None and any("left to rap evaluate" in n for n in solved["notes"])
    assert rap.json("evaluate", "-", "--mission-time=1", stdin=sheet)["mttf"] == pytest.approx(
        1000, rel=1e-10)


def test_the_plot_marks_the_mission_on_the_curve(rap, tmp_path):
    rap("evaluate", "voter.csv", "--mission-time=5000", "--plot", tmp_path / "r.svg")
    picture = ElementTree.parse(tmp_path / "r.svg").getroot()
    works = (3 * math.exp(-1) - 2 * math.exp(-1.5)) * math.exp(-0.01)
    assert f"mission time 5000 h: {works:.8f}" in " ".join(picture.itertext())
    dot = picture.find("{*}circle").attrib
    curve = max((path.get("d") for path in picture.findall("{*}path")), key=len)
    numbers = [float(word) for word in curve[1:].replace("L", " ").split()]
    assert min(math.dist(point, (float(dot["cx"]), float(dot["cy"])))
               for point in zip(numbers[::2], numbers[1::2])) < 2
