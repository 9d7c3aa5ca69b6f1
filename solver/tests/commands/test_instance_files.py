"""Instance files and printed designs, through the command."""

import json
from pathlib import Path

import pytest

from conftest import INSTANCES

CASES = Path(__file__).parents[1] / "cases"
SERIES = [INSTANCES / "rrap/series.csv", "--config", INSTANCES / "rrap/rules.ini",
          "--limit=volume=110", "--limit=cost=175", "--limit=weight=200"]
COIT_SMITH = "333 11 444 3333 222 22 111 1111 13 223 111 1111 12 34"


def timeless(answer):
    return {key: value for key, value in answer.items() if key != "seconds"}


@pytest.fixture
def fyffe(rap, tmp_path):
    rap("export", *rap.fyffe, "--output", tmp_path / "fyffe.json")
    return tmp_path / "fyffe.json"


def test_a_flag_of_p6_exports_p6_under_any_file_name(rap, tmp_path):
    rap("export", *rap.fyffe, "--epsilon=0.01", "--output", tmp_path / "p6.json")
    assert (tmp_path / "p6.json").read_text().startswith("\\ P6 of Billionnet")


@pytest.mark.parametrize("words", [
    "bridge.csv --structure bridge.txt --max-units 2 --target 0.99",
    "copies.csv --structure copies-structure.txt --constraints copies-rules.txt --max-units 3",
    "flow.csv --demand-curve load.csv --max-units 4 --failure-cost 1000",
    "standby.csv --max-units 3 --objective weakest",
    "wear-out.csv --mission-time 1000 --max-units 3 --no-mixing",
    "repair.csv --limit units=5",
    "repair.csv --with-repair --mission-time 1000 --max-units 3",
    "crews.csv --max-units 4",
    "trip.csv --max-units 3 --target 1-1e-2 --minimize units",
    "parts-list.csv --parts-list --mission-time 1y --keep-installed --limit units=2",
    "common-cause.csv --max-units 3 --amount cost=cost*n^0.8 --limit cost=20",
])
def test_an_instance_file_gives_the_answer_of_its_flags(rap, tmp_path, monkeypatch, words):
    monkeypatch.chdir(CASES)
    text = rap("export", *words.split(), "--format=json").stdout
    expected = rap.json("solve", *words.split())
    monkeypatch.chdir(tmp_path)
    found = rap.json("solve", "-", stdin=text)
    # The file has the sheet's doubts, but neither its other notes nor its headings.
    assert set(found["notes"]) <= set(expected["notes"])
    assert len(found["unused_columns"]) == len(expected["unused_columns"])
    of_the_sheet = {"notes": [], "unused_columns": []}
    assert timeless(found) | of_the_sheet == timeless(expected) | of_the_sheet
    assert rap("export", "-", "--format=json", stdin=text).stdout == text


@pytest.mark.parametrize("words", ["standby.csv", "repair.csv", "trip.csv",
                                   "wear-out.csv --mission-time 1000"])
def test_read_turns_an_instance_file_back_into_a_catalog(rap, monkeypatch, words):
    monkeypatch.chdir(CASES)
    text = rap("export", *words.split(), "--max-units=3", "--format=json").stdout
    catalog = rap("read", "-", "--format=csv", stdin=text).stdout
    assert rap.json("solve", "-", stdin=catalog)["unreliability"] == pytest.approx(
        rap.json("solve", "-", stdin=text)["unreliability"], rel=1e-9)


def test_the_file_is_enough_for_another_program(rap, fyffe):
    instance = json.loads(fyffe.read_text())
    assert (instance["format_version"], instance["name"]) == (1, "fyffe")
    assert instance["limits"] == {"cost": 130, "weight": 191} and instance["constraints"] == []
    first = instance["subsystems"][0]
    assert first | {"components": None} == {"name": "1", "required": 1, "min_units": 1,
                                            "max_units": None, "mixing": True, "components": None}
    assert first["components"][0] == {"name": "1", "reliability": 0.9, "stock": None,
                                      "amounts": {"cost": 1, "weight": 3}}


def test_every_command_reads_one(rap, fyffe):
    assert rap.json("evaluate", fyffe, COIT_SMITH)["feasible"]
    for words in (["frontier", "--resource=cost"], ["export", "--lower-bound=0.98"]):
        assert rap(*words, fyffe).stdout == rap(*words, *rap.fyffe).stdout
    assert rap.json("read", fyffe)["missing"] == []


def test_flags_replace_its_limits_and_question_and_nothing_else(rap, fyffe, tmp_path):
    assert rap.json("solve", fyffe, "--limit=weight=159")["reliability"] == pytest.approx(
        0.954565, abs=5e-7)
    assert "not --max-units" in rap("solve", fyffe, "--max-units=2", status=2).stderr
    cheap = tmp_path / "cheap.json"
    rap("export", fyffe, "--target=0.9", "--name=cheap", "--output", cheap)
    assert 0.9 <= rap.json("solve", cheap)["reliability"] < 0.92
    assert rap.json("solve", cheap, "--objective=system")["reliability"] > 0.98
    assert "target is not used" in rap("frontier", cheap, "--resource=cost").stderr
    assert "target is not used" in rap("evaluate", cheap, COIT_SMITH).stdout
    for words in (["solve", cheap, "--method=p6"], ["export", cheap], ["export", fyffe, "--name=x"],
                  ["export", fyffe, "--format=json", "--tangents=3"]):
        rap(*words, status=2)


def test_evaluate_takes_a_printed_design_in_any_place(rap, tmp_path):
    (tmp_path / "bare.txt").write_text(COIT_SMITH + "\n")
    (tmp_path / "sheet.csv").write_text(f"Design\n{COIT_SMITH}\n")
    for words in ([COIT_SMITH], ["--design", COIT_SMITH], [tmp_path / "bare.txt"],
                  [tmp_path / "sheet.csv"]):
        assert round(rap.json("evaluate", *rap.fyffe, *words)["reliability"], 5) == 0.98675
    assert "needs 14" in rap("evaluate", *rap.fyffe, "333 11", status=2).stderr
    rap("evaluate", *rap.fyffe, tmp_path / "bare.txt", "--design", COIT_SMITH, status=2)


def test_evaluate_names_the_numbering_under_which_a_design_holds(rap):
    by_reliability = "333 11 111 2222 333 22 333 3333 23 122 333 4444 12 12"
    wrong = rap.json("evaluate", *rap.fyffe, by_reliability, status=1)
    assert "the design is feasible under --numbering by-reliability" in wrong["notes"]
    right = rap.json("evaluate", *rap.fyffe, by_reliability, "--numbering=by-reliability")
    assert right["design"] == rap.json("evaluate", *rap.fyffe, COIT_SMITH)["design"]


@pytest.mark.parametrize("r, rounding", [("0.779 0.872 0.903 0.711 0.788", None),
                                         ("0.780 0.872 0.903 0.711 0.788", True),
                                         ("0.7800 0.8720 0.9030 0.7110 0.7880", False)])
def test_evaluate_says_when_only_rounding_makes_a_design_infeasible(rap, tmp_path, r, rounding):
    rows = (f"s{k + 1},{n},{own}\n" for k, (n, own) in enumerate(zip("32233", r.split())))
    (tmp_path / "claim.csv").write_text("subsystem,n,r\n" + "".join(rows))
    for words in (["--n", "3 2 2 3 3", "--r", r], [tmp_path / "claim.csv"]):
        answer = rap.json("evaluate", *SERIES, *words, status=int(rounding is not None))
        assert answer["rounding"] == bool(rounding)
        assert any("only the rounding" in note for note in answer["notes"]) == bool(rounding)


def test_the_independent_family_is_the_same_everywhere(rap):
    words = ["generate", "--family=independent", "--subsystems=1", "--options=2"]
    assert rap(*words).stdout.splitlines()[1:] == ["1,1,0.735,9.48,1.7", "1,2,0.742,7.01,1.85"]
    rap(*words, "--decimals=0", status=2)
