"""Small cases whose answers were enumerated apart from this project."""

import csv
import io
import subprocess
from pathlib import Path
from xml.etree import ElementTree

import pytest

PARTS = "parts-list.csv --mission-time 12000 --target 0.99 --minimize mass"


def forced(name, flags):
    return (f"solve {name}.csv --structure {name}-structure.txt --constraints {name}-rules.txt "
            + flags)


@pytest.fixture(autouse=True)
def among_the_cases(monkeypatch):
    monkeypatch.chdir(Path(__file__).parents[1] / "cases")


@pytest.mark.parametrize("command, reliability, resources", [
    (f"solve {PARTS} --parts-list", 0.99248480605, {"mass": 171.3, "volume": None}),
    (f"solve {PARTS} --parts-list --standby cold", 0.99283538651, {"mass": 137.35}),
    ("evaluate board.md --mission-time 17520", 0.98590902044, {}),
    ("evaluate board.md --mission-time 2y", 0.98590902044, {}),
    ("solve ring.csv --structure ring.txt --limit cost=22", 0.99763554, {"cost": 22}),
    ("solve repair.csv --limit cost=330", 0.99989370862, {}),
    ("evaluate services.csv", 0.99830080989, {"cost": 760}),
    ("solve wear-out.csv --mission-time 5000 --limit cost=40000", 0.99223834377, {"cost": 39600}),
    ("solve wear-out.csv --mission-time 5000 --limit cost=40000 --column standby=ignore",
     0.95133855166, {}),
    ("solve standby.csv --limit cost=160", 0.99404001167, {"cost": 159}),
    ("solve common-cause.csv --limit cost=30", 0.9998, {"cost": 24}),
    ("solve common-cause.csv --limit cost=30 --no-mixing", 0.99899474193, {"cost": 30}),
    ("solve capacity.csv --limit cost=100", 0.99794291731, {}),
    ("solve replicas.csv --target 99.99%", 0.999936, {"units": 6}),
    ("solve replicas.csv --limit units=6", 0.999936, {"units": 6}),
    ("solve services.csv --structure regions.txt --max-units 1 --target 0.9998", 0.99989744234,
     {"cost": 1490}),
    ("solve bridge.csv --structure bridge.txt --limit cost=25", 0.98521162305, {}),
    ("solve outage.csv --failure-cost 500000", 0.99740025, {"cost": 5200}),
    ("evaluate summary.csv", 0.917232, {}),
    ("solve units.csv --target 0.999 --minimize capacity", 0.99984261671, {"capacity": 160}),
    ("evaluate voting.csv", 0.99995116326, {"cost": 563000}),
    ("solve voting.csv --keep-installed --limit cost=120000", 0.99999639855, {"cost": 115000}),
    (forced("copies", "--limit cost=7"), 0.972, {}),
    (forced("forced", "--limit cost=9 --max-units 4"), 0.999875, {}),
    (forced("crash", "--limit cost=13"), 0.99740025, {}),
])
def test_the_answer(rap, tmp_path, command, reliability, resources):
    result = rap.json(*command.split(), "--svg", tmp_path / "picture.svg")
    assert result.get("status", "optimal") == "optimal"
    assert result["reliability"] == pytest.approx(reliability, abs=6e-12)
    assert resources.items() <= result["resources"].items()
    available = any(name in command for name in ("repair", "services", "voting"))
    assert result["measure"] == ("availability" if available else "reliability")
    picture = " ".join(ElementTree.parse(tmp_path / "picture.svg").getroot().itertext())
    for text in (picture, rap(*command.split()).stdout):
        assert ("Availability" in text and "a year" in text) == available
        assert ("Reliability" in text) != available


def test_added_units_are_told_from_kept_ones(rap):
    words = ["solve", "voting.csv", "--limit=cost=120000", "--keep-installed"]
    assert [entry["added"] for entry in rap.json(*words)["design"]] == [1, 0, 0, 1]
    assert "4 x Chiller kept + 1 x Chiller added" in rap(*words).stdout
    assert "use --keep-installed" in rap(*words[:-1], status=1).stdout


def test_reading_shows_a_sheet_and_cleans_it(rap):
    reading = rap.json("read", "summary.csv")
    assert [column["role"] for column in reading["columns"]] == ["component", "reliability"]
    assert [row["line"] for row in reading["skipped"]] == [5] and not reading["missing"]
    assert "unknown resource 'cost'" in rap("read", "summary.csv", "--limit=cost=1").stdout
    clean = rap("read", "summary.csv", "--format=csv").stdout
    assert rap.json("evaluate", "-", stdin=clean)["reliability"] == pytest.approx(0.917232)
    assert "--mission-time" in rap("read", "board.md", "--format=csv", status=2).stderr


@pytest.mark.parametrize("form", ["text", "json", "csv"])
def test_a_note_is_shown_once_where_both_streams_meet(rap, form):
    both = subprocess.run([rap.program, "solve", "summary.csv", "--max-units=1", "--format", form],
                          stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True, check=True)
    assert both.stdout.count("is a total") == 1


def test_a_tiny_unreliability_keeps_its_digits(rap):
    result = rap.json("solve", "unreliability.csv", "--max-units=4")
    assert result["unreliability"] == pytest.approx(5.99992e-10, rel=1e-9)


def test_the_expected_cost_is_in_every_format(rap):
    words = ["solve", "outage.csv", "--failure-cost=500000"]
    assert rap.json(*words)["expected_cost"] == pytest.approx(6499.875, rel=1e-14)
    assert "6499.875" in rap(*words).stdout and "6499.875" in rap(*words, "--format=csv").stdout


def test_a_parts_list_read_as_alternatives_is_warned_of(rap):
    done = rap("solve", *PARTS.split())
    assert "2 subsystems, with 4 rows as alternatives" in done.stdout
    for text in (done.stderr, " ".join(rap.json("solve", *PARTS.split())["notes"])):
        assert text.count("'Qty'") == 1 and "--parts-list" in text
    assert "--parts-list" in rap("evaluate", *PARTS.split()[:3], status=2).stderr


def test_a_list_as_installed_says_how_it_was_read(rap):
    text = rap("evaluate", "board.md", "--mission-time=17520").stdout
    assert "810 FIT" in text
    assert text.endswith("Read 4 subsystems, one for each row, all needed; "
                         "reliability over 17520 h is from 'λ (FIT)'.\n")


def test_every_format_shows_what_waits(rap, tmp_path):
    words = ["solve", "standby.csv", "--limit=cost=160"]
    result = rap.json(*words, "--svg", tmp_path / "picture.svg")
    assert [entry["standby"] for entry in result["subsystems"]] == ["cold", "warm", "active"]
    for entry in result["subsystems"]:
        assert entry["importance"] * entry["reliability"] == pytest.approx(result["reliability"])
    generators, pumps, _ = (entry["count"] for entry in result["design"])
    dashed = (tmp_path / "picture.svg").read_text().count("stroke-dasharray")
    assert dashed == generators - 1 + pumps - 2
    assert f"2 running, {pumps - 2} warm spare" in rap(*words).stdout
    rows = csv.DictReader(io.StringIO(rap(*words, "--format=csv").stdout))
    assert [row["standby"] for row in rows] == ["cold", "warm", "active"]


def test_p6_takes_other_ways_to_give_a_probability(rap):
    words = ["solve", "services.csv", "--limit=cost=1400"]
    result = rap.json(*words, "--method=p6")
    optimum = rap.json(*words)["reliability"]
    assert 0.9998 < result["reliability"] <= optimum <= result["upper_bound"]


@pytest.mark.parametrize("kind", ["json", "csv"])
def test_copies_are_reported_and_read_back(rap, kind):
    problem = ["--structure=regions.txt", "--max-units=1", "--limit=cost=1500"]
    written = rap("solve", "services.csv", *problem, "--format", kind).stdout
    result = rap.json("evaluate", "services.csv", "-", *problem, stdin=written)
    assert result["copies"] == {"region": 2} and result["shortfall"] == 0
    assert result["single_points_of_failure"] == ["edge"]
    assert [entry["count"] for entry in result["design"]] == [1, 1, 1, 1]
    bare = "subsystem,component,count\nedge,edge,1"
    assert "'copies_region'" in rap("evaluate", "services.csv", "-", *problem, stdin=bare,
                                    status=2).stderr


def test_a_subsystem_may_be_left_out_only_under_a_structure(rap):
    words = ["solve", "bridge.csv", "--limit=cost=5", "--min-units=0"]
    result = rap.json(*words, "--structure=bridge.txt")
    assert result["reliability"] == 0.4875 and result["single_points_of_failure"] == ["C", "D"]
    assert "under a structure" in rap(*words, status=2).stderr
    assert "P6 cannot express a structure" in rap(*words, "--structure=bridge.txt", "--method=p6",
                                                  status=2).stderr


def test_names_stay_text_in_a_network(rap, tmp_path):
    name = '<b>&"]; x -> y'
    quoted = '"' + name.replace('"', '""') + '"'
    (tmp_path / "net.txt").write_text(f"in -> {quoted} -> out\nin -> b -> out")
    rap("evaluate", "-", "--structure", tmp_path / "net.txt", "--svg", tmp_path / "net.svg",
        stdin=f"part,reliability\n{quoted},0.9\nb,0.8")
    assert name in ElementTree.parse(tmp_path / "net.svg").getroot().itertext()


def test_junctions_are_dots_and_a_link_is_one_line(rap, tmp_path):
    rap("solve", "ring.csv", "--structure=ring.txt", "--limit=cost=22", "--svg", tmp_path / "r.svg")
    root = ElementTree.parse(tmp_path / "r.svg").getroot()
    assert len(root.findall(".//{*}circle")) == 4 + 2
    assert sum("C" in path.get("d") for path in root.findall(".//{*}path")) == 2 * 5 + 2
