"""`rap-experiment run networks` on a made-up archive that has the layout and faults of the real."""

import itertools
import json
import math

import pytest

RELIABILITIES = [(0.75, 0.6), (0.8, 0.7), (0.65, 0.7), (0.6, 0.9), (0.7, 0.65)]
COSTS = [(3, 2), (4, 3), (2, 3), (2, 5), (3, 2)]
LIMIT = 18
PATHS = {1: [(0, 1), (2, 3), (0, 3, 4), (1, 2, 4)], 2: [(0, 1), (1, 4), (2, 3), (3, 4)]}
LEAST = [(1, 0)] * 5


def reliability(design, system):
    works = [1 - math.prod((1 - r) ** n for r, n in zip(*pair))
             for pair in zip(RELIABILITIES, design)]
    return sum(math.prod(p if up else 1 - p for p, up in zip(works, state))
               for state in itertools.product((0, 1), repeat=5)
               if any(all(state[k] for k in path) for path in PATHS[system]))


def best(system):
    ways = [way for way in itertools.product(range(5), repeat=2) if 0 < sum(way) < 5]
    designs = [(0, ())]
    for costs in COSTS:
        designs = [(total, (*design, way)) for cost, design in designs for way in ways
                   if (total := cost + way[0] * costs[0] + way[1] * costs[1]) <= LIMIT]
    return max((design for _, design in designs), key=lambda design: reliability(design, system))


def cell(design):
    return '"' + "".join(f"{count}\t" for way in design for count in way) + '"'


@pytest.fixture
def archive(tmp_path):
    root = tmp_path / "the archive"
    for folder in ("data", "results"):
        (root / folder / "set").mkdir(parents=True)
    (root / "data/set/rrap_one.txt").write_text(f"1\t5\t2\r\n{LIMIT}\r\n" + "".join(
        f"{a}\t{b}\r\n" for a, b in RELIABILITIES + COSTS))
    first, second = (f"{reliability(best(system), system):.6f}" for system in PATHS)
    (root / "results/set/BB.CSV").write_text(
        "instance_name,used_time,best_solution_value,best_solution\n"
        f"rrap_one,1.5,{first},{cell(best(1))}\n,,,\n"
        f"rrap_one,3600,7,1,0.5,{cell(LEAST)}\n")
    (root / "results/set/MM..CSV").write_text(
        "instance,index_of_system,solution_model,cpu_time,obj,solution\n"
        f"rrap_one,1,[A],2,0.999999,{cell(best(1))}\n"
        f"rrap_one,1,[B],2,{first},{cell([(0, 0)] * 5)}\n"
        f"rrap_one,2,[A],2,0.5,{cell(LEAST)}\n"
        f"rrap_one,2,[B],2,0.999999,{cell([(9, 9)] * 5)}\n"
        f"rrap_one,10,[B],2,{second},{cell(LEAST)}\n")
    return root


def test_each_published_row_gets_a_verdict(lab, archive):
    assert "2 of 2 cases proved" in lab("run", "networks", "--archive", archive).stdout
    rows = lab.rows("networks")
    assert [row["verdict"] for row in rows] == [
        "confirmed", "value off", "design off", "stopped short", "not optimal", "infeasible"]
    for row in rows:
        system = int(row["system"])
        assert float(row["optimum"]) == pytest.approx(reliability(best(system), system), abs=1e-12)
    assert "another machine" in (lab.results / "networks.tex").read_text()
    assert "2 designs in 2 records" in lab("verify", "--archive", archive).stdout


def test_shards_resume_and_changed_instances(lab, archive):
    words = ["networks", "--archive", archive]
    lab("run", *words, "--shards=2", "--shard=1")
    assert "system1: missing" in lab("report", *words, status=1).stderr
    assert "1 runs kept, 1 to solve" in lab("run", *words, "--resume").stderr
    file = archive / "data/set/rrap_one.txt"
    file.write_text(file.read_text().replace("0.75", "0.76"))
    assert "no records of networks" in lab("report", *words, status=2).stderr


def test_a_published_design_that_beats_a_record_fails_the_run(lab, archive):
    lab("run", "networks", "--archive", archive)
    records = lab.results / "records/networks"
    file = records / "set-rrap_one-system1.json"
    record = json.loads(file.read_text())
    record["exact"]["design"] = [{"subsystem": str(k), "component": "1", "count": 1}
                                 for k in range(1, 6)]
    file.write_text(json.dumps(record))
    assert "BB.CSV:2 beats it" in lab("report", "networks", "--archive", archive, status=1).stderr


def test_a_missing_or_faulty_archive_is_explained(lab, archive):
    assert "INFORMSJoC/2024.0842" in lab("run", "networks", status=2).stderr
    (archive / "data/set/rrap_one.txt").write_text("1 5 2\n18\n0.7")
    assert "rrap_one.txt:3" in lab("run", "networks", "--archive", archive, status=2).stderr
