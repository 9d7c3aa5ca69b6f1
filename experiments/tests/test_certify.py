"""`certify`, and what `verify` makes of a record's claim to be optimal."""

import json
import os
import subprocess


def test_a_set_is_certified_into_files_that_stand_alone(lab):
    lines = lab("certify", "table2", "--select=instance=1,33").stdout.splitlines()
    assert lines[0].startswith("CONFIRMED table2/1: 'table2/1', reliability 0.98681101")
    assert lines[-1].startswith("2 of 2 optima confirmed")
    file = lab.results / "certificates/table2/33.json"
    done = subprocess.run([lab.programs / "rap-check", file], capture_output=True, text=True)
    assert done.returncode == 0 and "'weight' <= 159" in done.stdout


def test_a_network_is_named_as_not_covered(lab):
    assert "NOT COVERED rrap/bridge: a structure" in lab(
        "certify", "rrap", "--select=problem=bridge", status=1).stdout


def test_a_worse_design_that_a_table_records_as_optimal(lab):
    lab("run", "table1")
    assert "19 of 19 optima confirmed" in lab("verify").stdout
    files = sorted((lab.results / "records/table1").iterdir(),
                   key=lambda file: json.loads(file.read_text())["exact"]["reliability"])
    worst, best = (json.loads(file.read_text()) for file in (files[0], files[-1]))
    files[-1].write_text(json.dumps(best | {"exact": worst["exact"]}))
    done = lab("verify", status=1)
    assert f"{files[-1]}: not optimal" in done.stderr and "1 records wrong" in done.stdout


def test_a_worse_design_that_a_comparison_records_as_optimal(lab):
    lab("compare", "table2", "--solver=exact", "--select=instance=1,33")
    files = {record["run"]["reliability"]: (file, record)
             for file in lab.results.glob("records/**/*.json")
             for record in [json.loads(file.read_text())]}
    file, record = files[max(files)]
    file.write_text(json.dumps(record | {"run": files[min(files)][1]["run"]}))
    assert f"{file}: not optimal" in lab("verify", status=1).stderr


def test_without_python_verify_says_what_it_left_out(lab):
    lab("run", "berman-ashrafi")
    without = os.environ | {"PATH": "/absent"}
    assert "no optimum is checked" in lab("verify", env=without).stderr
    assert "python3" in lab("certify", "berman-ashrafi", env=without, status=2).stderr
