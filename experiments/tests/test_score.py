"""`score` on published tables, and on rows that are wrong in each way."""

import csv
import json
from collections import Counter

import pytest

# Optimal on instance 22 of Table 2, at 0.9707603774.
OPTIMAL = "333 11 444 333 222 22 13 113 33 222 11 1111 22 33"
SERIES = "3 2 2 3 3"


def score(lab, header, *rows, on="table2", status=0, options=()):
    file = lab.write("claims.csv", "\n".join([header, *rows]) + "\n")
    done = lab("score", on, file, "--name=scored", *options, status=status)
    return done.stderr if status > 1 else lab.rows("scored-runs")


def test_the_shipped_claims_get_the_verdicts_that_were_found_apart(lab):
    lab("score", "table2", "coit-smith-1996")
    rows = lab.rows("table2-score-runs")
    assert Counter(row["verdict"] for row in rows) == {"optimal": 8, "feasible": 25}
    assert f"{max(float(row['gap']) for row in lab.rows('table2-score')):.1e}" == "9.7e-04"
    lab("score", "table2", "yeh-2022", status=1)
    rows = lab.rows("table2-score-runs")
    assert Counter(row["verdict"] for row in rows) == {"impossible": 28, "possible": 5}
    assert all("Single-precision" in row["note"] for row in rows)
    lab("score", "rrap", "garg-sharma-2013")
    assert lab.rows("rrap-score-runs")[0]["verdict"] == "possible"
    lab("run", "berman-ashrafi")
    ours, theirs = lab.rows("berman-ashrafi-runs")
    assert f"{float(ours['reliability']):.7f}" == theirs["claimed"] == "0.9434705"


def test_each_verdict(lab):
    cases = [("0.97076", OPTIMAL, "optimal"), ("0.9708", OPTIMAL, "optimal"),
             ("0.9707", OPTIMAL, "optimal"), ("97.076%", OPTIMAL, "optimal"),
             ("", OPTIMAL.replace(" ", ","), "optimal"), ("0.9706", OPTIMAL, "value off"),
             ("0.97080", OPTIMAL, "value off"), ("", OPTIMAL[1:], "feasible"),
             ("0.97076", "3" + OPTIMAL, "infeasible"), ("0.9708", "", "possible"),
             ("0.97077", "", "impossible"), ("1.4", "", "impossible"), ("", "", "no design")]
    rows = score(lab, "method,instance,claimed,design",
                 *(f'A,22,{claimed},"{design}"' for claimed, design, _ in cases), status=1)
    assert [row["verdict"] for row in rows] == [verdict for *_, verdict in cases]
    assert "weight is 172, over its limit of 170 by 2" in rows[8]["note"]
    assert "9.62e-06 above" in rows[10]["note"]
    tally, = lab.rows("scored")
    assert (tally["runs"], tally["feasible"], tally["hits"]) == ("13", "8", "7")


@pytest.mark.parametrize("gap, verdict", [(0.04, "feasible"), (0.045, "optimal")])
def test_a_wider_hit_gap(lab, gap, verdict):
    # ln 0.9707604 / ln 0.9719295 is 1.042.
    row, = score(lab, "method,instance,design", "A,21," + OPTIMAL, options=[f"--hit-gap={gap}"])
    assert row["verdict"] == verdict


def test_rounding_r_is_told_from_breaking_a_limit(lab):
    rows = score(lab, "method,instance,n,r",
                 f"A,series,{SERIES},0.7794 0.8718 0.9029 0.7114 0.7878",
                 f"A,series,{SERIES},0.78 0.87 0.90 0.71 0.79",
                 f"A,series,{SERIES},0.7800 0.8720 0.9030 0.7120 0.7880",
                 f"A,series,{SERIES},0.779 0.872 0.903 0.712 0.788", on="rrap", status=1)
    assert [row["verdict"] for row in rows] == ["feasible", "feasible", "infeasible", "rounding"]


@pytest.mark.parametrize("claimed, status", [("0.9317", 0), ("0.999", 1)])
def test_rounding_r_excuses_no_other_value(lab, claimed, status):
    row, = score(lab, "method,instance,claimed,n,r",
                 f"A,series,{claimed},{SERIES},0.779 0.872 0.903 0.712 0.788",
                 on="rrap", status=status)
    assert row["verdict"] == "rounding"
    assert ("no such r gives the value" in row["note"]) == bool(status)


def test_the_shipped_claims_keep_their_numbering(lab):
    done = lab("score", "table2", "coit-smith-1996", "--numbering=by-reliability")
    assert "--numbering is unused" in done.stderr
    assert {row["verdict"] for row in lab.rows("table2-score-runs")} == {"optimal", "feasible"}


def test_a_sheet_with_decimal_commas(lab):
    row, = score(lab, "Method;Instance;Claimed;n;r",
                 f"A;series;0,93168;{SERIES};0,7794 0,8718 0,9029 0,7114 0,7878", on="rrap")
    assert (row["claimed"], row["verdict"]) == ("0.93168", "feasible")


def test_headings_may_have_qualifiers_and_units(lab):
    row, = score(lab, "Algorithm,Problem No.,Reliability (%),CPU_time_min,Design",
                 f"A,22,97.076,1.5,{OPTIMAL}")
    assert row["verdict"] == "optimal"
    assert (float(row["claimed"]), float(row["seconds"])) == (0.97076, 90)


def test_the_other_numbering_is_suggested(lab):
    with (lab.instances / "fyffe.csv").open() as file:
        parts = list(csv.DictReader(file))
    groups = []
    for subsystem, group in enumerate(OPTIMAL.split(), 1):
        own = sorted((part for part in parts if part["subsystem"] == str(subsystem)),
                     key=lambda part: -float(part["reliability"]))
        groups.append("".join(str([part["component"] for part in own].index(d) + 1) for d in group))
    file = lab.write("theirs.csv",
                     f"method,instance,claimed,design\nA,22,0.97076,{' '.join(groups)}")
    assert "would hold with --numbering by-rel" in lab("score", "table2", file, status=1).stderr
    assert not lab("score", "table2", file, "--numbering=by-reliability").stderr


@pytest.mark.parametrize("header, row, complaint", [
    ("claimed", "A,34,0.9", "claims.csv:3: instance: table2 has no instance '34'"),
    ("claimed", "A,1,high", "claims.csv:3: claimed: 'high' is not a number"),
    ("claimed", ",1,0.9", "claims.csv:3: method: is missing"),
    ("design", "A,1,333 11", "claims.csv:3: "),
    ("counts", "A,1,1 2 x", "claims.csv:3: "),
    ("claimed,seed", "A,1,0.9,7\nA,1,0.8,7", "claims.csv:4: the same method, instance and seed"),
    ("claimd", "A,1,0.9", "claims.csv:1: unknown column 'claimd'; did you mean 'claimed'?"),
    ("value", "A,1,0.9", "nothing to score")])
def test_a_bad_row_names_its_line(lab, header, row, complaint):
    assert complaint in score(lab, "method,instance," + header, "A,1", row, status=2)
    assert not list(lab.results.glob("*.csv"))


def test_mpi_needs_enough_digits(lab):
    score(lab, "method,instance,claimed,design", f"A,22,,{OPTIMAL}", f"A,21,,{OPTIMAL}",
          f"A,20,,{OPTIMAL}", "B,22,0.9700,", "B,21,0.971,", options=["--baseline=B"])
    mpi = {row["instance"]: row["mpi"] for row in lab.rows("scored") if row["method"] == "A"}
    assert float(mpi.pop("22")) == pytest.approx(0.0007603774 / 0.03)
    assert mpi == {"20": "", "21": ""}


def test_a_design_that_beats_a_proof_is_an_internal_failure(lab):
    score(lab, "method,instance,design", "A,22," + OPTIMAL)
    file = lab.results / "records/scored/_optima/22.json"
    record = json.loads(file.read_text())
    record["run"]["counts"] = record["run"]["counts"].replace("3", "2", 1)
    file.write_text(json.dumps(record))
    assert "claims.csv:2 beats what is proved" in score(
        lab, "method,instance,design", "A,22," + OPTIMAL, status=3, options=["--resume"])


def test_names_stay_text(lab):
    rows = score(lab, "method,instance,design", f"=R&D_1<b>,22,{OPTIMAL}")
    assert rows[0]["method"] == "'=R&D_1<b>"
    for name in ("scored.tex", "scored-plots.tex"):
        assert r"=R\&D\_1\textless{}b" in (lab.results / name).read_text()
    assert "=R&amp;D_1&lt;b&gt;" in (lab.results / "scored-gaps.svg").read_text()
