import csv
import io
import math
import re
import signal
import subprocess
from fractions import Fraction
from xml.etree import ElementTree

import pytest

from other_solvers import values_from_other_solvers

ODD_NAMES = ["R&D_50%", "<b>", "=1+1", "@it's", 'a "b", c\\d', "line\nEnd", "-1", "泵" * 70]


@pytest.fixture
def odd_catalog(tmp_path):
    catalog = tmp_path / "odd.csv"
    with catalog.open("w", newline="") as file:
        csv.writer(file).writerows([["subsystem", "component", "reliability", "=cost<"],
                                    *([name, name, 0.9, 1] for name in ODD_NAMES)])
    return [catalog, "--limit", "=cost<=16"]


def test_json_agrees_with_rational_arithmetic(rap):
    result = rap.json("solve", *rap.fyffe)
    with rap.fyffe[0].open() as file:
        rows = {(row["subsystem"], row["component"]): row for row in csv.DictReader(file)}
    failures = {}
    for entry in result["design"]:
        unit = 1 - Fraction(rows[entry["subsystem"], entry["component"]]["reliability"])
        failures[entry["subsystem"]] = failures.get(entry["subsystem"], 1) * unit ** entry["count"]
    reliability = math.prod(1 - failure for failure in failures.values())
    assert result["status"] == "optimal"
    assert result["reliability"] == result["upper_bound"] == float(reliability)
    assert result["unreliability"] == float(1 - reliability)
    assert result["resources"] == {"cost": 130, "weight": 191}


def test_p6_traces_its_iterations(rap):
    result = rap.json("solve", *rap.fyffe, "--method=p6", "--lower-bound=0.7", "--epsilon=0.1",
                      "--rho=0.1", "--epsilon-min=0.001", "--tangents=6")
    assert result["status"] == "bounded"
    assert [step["epsilon"] for step in result["iterations"]] == [0.1, 0.01, 0.001]
    assert 0 < result["gap"] < 8.2e-5


def test_text_tells_nines_apart(rap):
    def text(reliability):
        return rap("solve", "-", "--max-units=1",
                   stdin=f"subsystem,component,reliability\ns,a,{reliability}").stdout
    assert "0.9999991000" in text(0.9999991)
    assert "0.9999999000" in text(0.9999999)
    assert "1 - 2.00000e-20" in text("0.99999999999999999998")


@pytest.mark.parametrize("words, cause", [
    (["--limit", "mass=1"], "unknown resource 'mass'"),
    (["--limit", "cost"], "RESOURCE=AMOUNT"),
    (["--method=p6", "--rho=1.5"], "rho must lie in (0, 1)"),
    (["--method=p6", "--epsilon=1e-12"], "too large to hold"),
    (["--method=p6", "--objective=weakest"], "P6 cannot express"),
    (["--method=p6", "--target=0.9", "--minimize=cost"], "P6 cannot express"),
    (["--epsilon=0.1"], "--method p6 only"),
    (["--minimize=cost"], "--target"),
    (["--target=0.9", "--failure-cost=5"], "different questions"),
    (["--time-limit=0"], "time limit"),
    (["--memory-limit=lots"], "not a size"),
    (["--format=xml"], "text or json or csv"),
    (["--constraints=absent.txt"], "absent.txt: cannot read"),
    (["--no-such-flag"], "no-such-flag"),
])
def test_bad_usage_exits_2_with_the_cause(rap, words, cause):
    done = rap("solve", *rap.fyffe, *words, status=2)
    assert cause in done.stderr and done.stdout == ""


@pytest.mark.parametrize("method", ["exact", "p6"])
def test_infeasible_names_the_least_limit_that_would_do(rap, method):
    result = rap.json("solve", rap.fyffe[0], "--limit=cost=130", "--limit=weight=60",
                      "--method", method, status=1)
    assert result["status"] == "infeasible" and result["design"] == []
    assert result["notes"][0].endswith("the least weight that would do is 68")


def test_an_oversized_file_is_refused(rap, tmp_path):
    with (tmp_path / "huge.csv").open("wb") as file:
        file.truncate(1 << 32)
    assert "64 MiB" in rap("solve", tmp_path / "huge.csv", status=2).stderr


def test_the_command_line_wins_over_a_config_file(rap, tmp_path):
    config = tmp_path / "rap.ini"
    config.write_text("limit = cost=130\nlimit = weight=159\nno-mixing = true\n")
    result = rap.json("solve", rap.fyffe[0], "--config", config, "--limit=weight=170")
    assert result["resources"] == {"cost": 119, "weight": 170}
    config.write_text("# typo\nlimits = cost=1\n")
    assert "rap.ini:2" in rap("solve", rap.fyffe[0], "--config", config, status=2).stderr


@pytest.mark.parametrize("form", ["extended", "literal"])
@pytest.mark.parametrize("kind", ["lp", "mps"])
@pytest.mark.parametrize("odd", [False, True])
def test_cbc_and_glpsol_solve_an_export_to_our_value(rap, tmp_path, odd_catalog, form, kind, odd):
    words = [*(odd_catalog if odd else [*rap.gearbox, "--no-mixing"]), "--form", form,
             "--lower-bound=0.95", "--epsilon=0.01", "--tangents=3"]
    value = rap.json("solve", *words, "--method=p6", "--epsilon-min=0.01")["iterations"][0]
    model = tmp_path / f"p6.{kind}"
    assert rap("export", *words, "--output", model).stderr == ""
    assert "objective scale: 1\n" in model.read_text()
    for found in values_from_other_solvers(model):
        assert math.exp(-found) == pytest.approx(value["exp_objective"], abs=1e-7)


@pytest.mark.parametrize("form, catalog, cost, weight, lower_bound, epsilon", [
    ("extended", "fyffe", 330, 500, 0.99999, 3e-7), ("extended", "fyffe", 250, 380, 0.9999, 3e-6),
    ("extended", "fyffe", 330, 500, 0.9, 1e-6), ("literal", "gearbox", 150, 400, 0.9999996, 1e-7)])
def test_an_export_of_a_reliable_system_is_scaled(rap, tmp_path, form, catalog, cost, weight,
                                                  lower_bound, epsilon):
    words = [getattr(rap, catalog)[0], f"--limit=cost={cost}", f"--limit=weight={weight}",
             f"--lower-bound={lower_bound}", f"--epsilon={epsilon}"]
    value = rap.json("solve", *words, "--method=p6", f"--epsilon-min={epsilon}")["iterations"][0]
    model = tmp_path / "p6.lp"
    note = rap("export", *words, "--form", form, "--output", model).stderr
    scale = re.search(r"objective scale: (\d+)", model.read_text())
    assert scale[0] in note
    for found in values_from_other_solvers(model):
        assert found / float(scale[1]) == pytest.approx(-math.log(value["exp_objective"]),
                                                        rel=1e-5, abs=1e-14)


@pytest.mark.parametrize("kind", ["json", "csv"])
def test_evaluate_reads_what_solve_wrote(rap, tmp_path, odd_catalog, kind):
    design = tmp_path / "design"
    design.write_text(rap("solve", *odd_catalog, "--format", kind).stdout)
    appraisal = rap.json("evaluate", odd_catalog[0], design, *odd_catalog[1:])
    assert appraisal["feasible"] and appraisal["shortfall"] == 0
    assert [entry["component"] for entry in appraisal["design"]] == ODD_NAMES


def test_evaluate_measures_a_poor_or_infeasible_design(rap):
    design = "subsystem,component,count\n1,1,1\n2,1,1\n3,1,1\n4,1,1\n"
    poor = rap.json("evaluate", rap.gearbox[0], "-", *rap.gearbox[1:], stdin=design)
    assert poor["reliability"] == pytest.approx(0.855 * 0.743 * 0.828 * 0.74, rel=1e-15)
    assert poor["shortfall"] == pytest.approx(0.986290445090 - poor["reliability"], abs=1e-11)
    over = rap("evaluate", rap.gearbox[0], "-", "--limit=cost=20", stdin=design, status=1)
    assert "cost is 23, over its limit of 20" in over.stdout
    assert rap.json("evaluate", rap.gearbox[0], "-", stdin=design)["optimum"] is None
    unknown = rap("evaluate", rap.gearbox[0], "-", stdin=design + "4,9,1", status=2)
    assert "standard input:6: subsystem '4' has no component '9'" in unknown.stderr


@pytest.mark.parametrize("command", ["solve", "frontier"])
def test_names_stay_text_in_csv_and_svg(rap, tmp_path, odd_catalog, command):
    picture = tmp_path / "picture.svg"
    table = rap(command, *odd_catalog, "--format=csv", "--svg", picture).stdout
    assert not any(cell.startswith(tuple("=+-@"))
                   for row in csv.reader(io.StringIO(table)) for cell in row)
    texts = set(ElementTree.parse(picture).getroot().itertext())
    assert {"R&D_50%", "<b>", "=1+1"} <= texts if command == "solve" else "=cost<" in texts


def test_ctrl_c_gives_the_best_design_so_far(rap, tmp_path):
    catalog = tmp_path / "hard.csv"
    rap("generate", "--family=split", "--subsystems=300", "--options=6", "--resources=8",
        "--decimals=6", "--output", catalog)
    limits = [f"--limit={name}=3600" for name in catalog.read_text().split()[0].split(",")[3:]]
    with subprocess.Popen([rap.program, "solve", catalog, *limits], text=True,
                          stdout=subprocess.PIPE, stderr=subprocess.PIPE) as solving:
        assert any("best 0." in progress for progress in solving.stderr)
        solving.send_signal(signal.SIGINT)
        assert re.search(r"interrupted.*Upper bound.*Parts", solving.stdout.read(), re.DOTALL)
    assert solving.returncode == 0
