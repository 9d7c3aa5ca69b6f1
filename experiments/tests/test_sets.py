"""Specifications that state any problem, and pass over nothing."""

import csv
import hashlib
import json
import shutil
import subprocess
from pathlib import Path

import pytest

CASES = Path(__file__).resolve().parents[2] / "solver/tests/cases"
PARTS = "subsystem,component,reliability,cost\na,x,0.8,2\na,z,0.7,1\nb,y,0.9,3\n"


def rap(lab, *words):
    done = subprocess.run([lab.programs / "rap", *map(str, words)], cwd=lab.folder / "own",
                          capture_output=True, text=True, check=True)
    return done.stdout


def test_each_row_is_what_rap_solve_would_solve(lab):
    lab.write("own/parts.csv", PARTS)
    lab.write("own/either.txt", "system = a | b\n")
    lab.write("own/rules.txt", "a.z <= 1\n")
    lab.write("own/rates.csv", "subsystem,component,failure_rate,cost\na,x,1e-3,2\nb,y,3e-4,3\n")
    for name in ("repair.csv", "wear-out.csv"):
        shutil.copy(CASES / name, lab.folder / "own")
    rows = {"plain": {}, "unmixed": {"no-mixing": "true"}, "either": {"structure": "either.txt"},
            "ruled": {"constraints": "rules.txt"}, "voting": {"set": "required=2"},
            "formula": {"amount": "cost = cost * n^0.8"},
            "cold": {"catalog": "rates.csv", "mission-time": "500", "standby": "cold"},
            "repair": {"catalog": "repair.csv", "limit": "cost=1000"},
            "worn": {"catalog": "wear-out.csv", "mission-time": "1000", "limit": "cost=40000"},
            "target": {"target": "0.9"}, "units": {"target": "0.9", "minimize": "units"},
            "risk": {"failure-cost": "100"}, "weakest": {"objective": "weakest"},
            "none": {"limit": "cost=2"}}
    columns = ["instance", *{key: 0 for row in rows.values() for key in row}]
    with (lab.folder / "own/rows.csv").open("w") as file:
        writer = csv.DictWriter(file, columns)
        writer.writeheader()
        writer.writerows({"instance": name, **row} for name, row in rows.items())
    ini = lab.write("own/any.ini", "solvers = exact\ninstances = rows.csv\ncatalog = parts.csv\n"
                    "limit = cost=11\nmax-units = 4\n")
    lab("run", ini)
    lab("instances", ini, "--output", lab.folder / "files")
    found = {row["instance"]: row for row in lab.rows("any-runs")}
    assert found.pop("none")["verdict"] == "no design" and len(found) == len(rows) - 1
    for name, row in found.items():
        flags = {"limit": "cost=11", "max-units": "4", **rows[name]}
        words = [f"--{key}" if value == "true" else f"--{key}={value}"
                 for key, value in flags.items() if key != "catalog"]
        solved = json.loads(rap(lab, "solve", flags.get("catalog", "parts.csv"), *words,
                                "--format=json"))
        again = json.loads(rap(lab, "solve", f"../files/{name}.json", "--format=json"))
        assert row["verdict"] == "optimal"
        assert float(row["reliability"]) == solved["reliability"] == again["reliability"], name
        value = {"target": solved["resources"]["cost"], "risk": solved["expected_cost"],
                 "units": solved["resources"].get("units"),
                 "weakest": solved["weakest_reliability"]}
        assert float(row["optimum"]) == pytest.approx(value.get(name, solved["reliability"]))
    assert "0 records wrong" in lab("verify").stdout

    claims = lab.write("claims.csv", "method,instance,counts\nA,target,2 0 2\nA,target,1 0 1\n")
    lab("score", ini, claims, status=1)
    dearer, short = lab.rows("any-score-runs")
    assert (dearer["verdict"], dearer["value"], dearer["optimum"]) == ("feasible", "10", "8")
    assert short["verdict"] == "infeasible" and "below its target" in short["note"]


def test_the_unmixed_optima_are_those_of_a_dynamic_program(lab):
    with (lab.instances / "fyffe.csv").open() as file:
        parts = list(csv.DictReader(file))
    best = {(0, 0): 1.0}
    for subsystem in range(1, 15):
        ways = [(n * int(part["cost"]), n * int(part["weight"]),
                 1 - (1 - float(part["reliability"])) ** n)
                for part in parts if part["subsystem"] == str(subsystem) for n in range(1, 7)]
        wider = {}
        for (cost, weight), value in best.items():
            for more_cost, more_weight, works in ways:
                key = cost + more_cost, weight + more_weight
                if key[0] <= 130 and key[1] <= 191 and value * works > wider.get(key, 0.95):
                    wider[key] = value * works
        best = wider
    assert "33 of 33 optimal" in lab("run", "table2-unmixed").stdout
    for row in lab.rows("table2-unmixed"):
        assert row["published"] == "" and float(row["optimum"]) == pytest.approx(
            max(value for (_, weight), value in best.items() if weight <= int(row["weight_limit"])))
    assert f"{float(lab.rows('table2-unmixed')[21]['optimum']):.4f}" == "0.9700"  # Fyffe's own.
    assert "66 designs in 33 records" in lab("verify").stdout


def test_the_shipped_sets_are_listed_and_have_nothing_unused(lab):
    sets = {line.split()[0]: line.split()[1:3] for line in lab("list").stdout.splitlines() if line}
    assert sets["table1"] == ["19", "reconstructed"] and sets["table4"] == ["108", "stand-in"]
    assert sets["rrap"][0] == "6" and sets["yeh-2022"] == ["33", "table2"]
    for name in ("table1", "table2", "table2-unmixed", "table5", "rrap", "berman-ashrafi"):
        done = lab("instances", name, "--output", lab.folder / name)
        assert not done.stderr and len(done.stdout.splitlines()) == int(sets[name][0])


def own_set(lab, keys="", header="", cells=""):
    lab.write("own/parts.csv", PARTS)
    lab.write("own/rows.csv", f"instance,cost_limit{header}\none,7{cells}\n")
    return lab.write("own/own.ini", f"{keys}\ncatalog = parts.csv\ninstances = rows.csv\n")


@pytest.mark.parametrize("keys, header, cells, complaint", [
    ("no-mixng = true", "", "", "own.ini:1: unknown key 'no-mixng'; did you mean `no-mixing`?"),
    ("rival = theirs", ",their", ",0.8", "own.ini:1: rival: the instances file has no column"),
    ("rival = theirs", ",theirs", ",n/a", "rows.csv:2: theirs: 'n/a' is not a number"),
    ("", ",max_unit", ",2", "rows.csv:1: unknown column 'max_unit'; did you mean 'max-units'?"),
    ("", ",weight_limt", ",2", "did you mean 'weight_limit'?"),
    ("", ",weight_limit", ",2", "rows.csv:2: "),
    ("", ",cost_limit", ",2", "rows.csv:1: two columns are headed 'cost_limit'"),
    ("", ",structure", ",gone.txt", "rows.csv:2: structure: there is no 'gone.txt' in"),
    ("target = high", "", "", "own.ini:1: target"),
    ("no-mixing = maybe", "", "", "own.ini:1: no-mixing must be true or false"),
    ("solvers = exact ./mine", "", "", "own.ini:1: solvers: './mine' is not p6, exact or local"),
    ("limit = units=3\nlimit = units=4", "", "", "own.ini:2: 'limit units' is given twice")])
def test_what_would_change_the_problem_is_an_error(lab, keys, header, cells, complaint):
    assert complaint in lab("run", own_set(lab, keys, header, cells), status=2).stderr


@pytest.mark.parametrize("keys, header, cells, note", [
    ("", ",colour", ",red", "rows.csv:1: the column 'colour' is unused"),
    ("", ",epsilon", ",0.1", "that key cannot be a column"),
    ("", ",catalog", ",parts.csv", "own.ini:2: the key catalog is unused: every row has its own"),
    ("", ",time-limit", ",5", "that key cannot be a column"),
    ("limit = units=5", ",units_limit", ",4", "the key limit is unused: every row has its own"),
    ("rival-name = X", "", "", "own.ini:1: the key rival-name is unused"),
    ("epsilon = 0.1\nmethod = exact", "", "", "own.ini:1: the key epsilon is unused"),
    ("seed = 3", "", "", "seed is unused"),
    ("select = instance one two", "", "", "no row has 'two'"),
    ("target = 0.8", "", "", "P6 cannot express")])
def test_what_has_no_effect_gets_a_note(lab, keys, header, cells, note):
    assert note in lab("run", own_set(lab, keys, header, cells)).stderr


def test_a_rival_above_the_optimum_has_not_won(lab):
    done = lab("run", own_set(lab, "rival = Theirs", ",theirs", ",0.95"))
    assert "0 better, 0 equal, 0 worse" in " ".join(done.stdout.split())
    assert "the rival's 0.95 is impossible" in done.stderr
    row, = lab.rows("own")
    assert (row["rival_verdict"], row["data"]) == ("impossible", "own")
    assert "2 designs in 1 records" in lab("verify").stdout
    lab("run", own_set(lab, "rival = theirs\nsolvers = exact", ",theirs", ",0.95"))
    assert [row["verdict"] for row in lab.rows("own-runs")] == ["optimal", "impossible"]


def test_a_generated_row_and_what_is_stored_of_it(lab):
    def generated(**known):
        lab.write("own/rows.csv",
                  f"instance,seed,{','.join(known)}\ng,5,{','.join(known.values())}")
        return lab.write("own/made.ini", "instances = rows.csv\nfamily = opposed\nsubsystems = 2\n"
                         "options = 2\nmax-units = 2\nsolvers = exact\n")

    file = Path(lab("instances", generated(), "--output", lab.folder).stdout.strip())
    rap(lab, "generate", "--family=opposed", "--subsystems=2", "--options=2", "--seed=5",
        "--output=made.csv")
    direct = json.loads(rap(lab, "export", "made.csv", "--max-units=2", "--format=json"))
    assert json.loads(file.read_text())["subsystems"] == direct["subsystems"]

    digest = hashlib.sha256(file.read_bytes()).hexdigest()
    poor = {"sha256": digest, "known_counts": "1 0 1 0"}
    lab("run", generated(**poor, known_status="open", known_bound="1"))
    row, = lab.rows("made")
    assert (row["optimum"], row["hits"], row["data"]) == ("", "0", "generated")
    assert lab.rows("made-runs")[0]["verdict"] == "new best"
    assert "beats what is proved" in lab("run", generated(**poor, known_status="optimal"),
                                         status=3).stderr
    for known, complaint in (
            ({"sha256": "0" * 64}, "the instance has changed"),
            ({**poor, "known_status": "optimal", "known_value": "0.10"}, "the design has"),
            ({**poor, "known_status": "open", "known_bound": "0.1"}, "no bound"),
            ({"known_status": "optimal", "known_counts": "3 0 1 0"}, "infeasible")):
        assert complaint in lab("run", generated(**known), status=2).stderr


def test_the_table_of_p6_is_held_to_a_stored_optimum(lab):
    ini = own_set(lab, "", ",known_status,known_counts", ",optimal,1 0 1")
    assert "contradicts the known design" in lab("run", ini, status=1).stderr


def test_local_needs_no_command(lab):
    lab("compare", own_set(lab), "--solver=local", "--seeds=2", "--time-limit=0.3")
    assert [row["verdict"] for row in lab.rows("own-compare-runs")] == ["optimal"] * 2
