"""Each remedy that a message offers is pasted as it is printed, and must give the right answer."""

import json
import math
import re
import shlex
import subprocess
from pathlib import Path

import pytest

SHEETS = Path(__file__).parents[1] / "cases/sheets"
FLAG = (r"--(?:parts-list|with-repair|keep-installed)"
        r"|--[a-z-]+ (?:'[^']*'(?:\\''[^']*')*|[^\s,;()]+)")
YEAR = 8760


def proof_tested(rate, units=1):
    """The availability of one out of so many units that are tested once a year."""
    x = rate * YEAR
    return sum((-1) ** (k + 1) * math.comb(units, k) * -math.expm1(-k * x) / (k * x)
               for k in range(1, units + 1))


def works(*chances):
    return 1 - math.prod(1 - chance for chance in chances)


PUMP = "subsystem,component,reliability,cost\npump,a,0.9,10\n"
BY_UNITS = "Stage,Units,Reliability,Cost\nA,1,0.7,2\nA,2,0.8,4\nB,1,0.6,1\nB,2,0.75,3\n"
GROUPED = "Subsystem,Part,Reliability,Qty\nio,a,0.9,2\nio,b,0.8,1\n"
TABLE = "| part | reliability |\n|---|---|\n| a | {} |\n"
TURBINES = "evaluate turbines.csv --demand-curve"
FOUR_UP, THREE_UP = 0.97 ** 4, 4 * 0.97 ** 3 * 0.03
TWO_UP = 6 * 0.97 ** 2 * 0.03 ** 2

# The command, its standard input, and for each remedy a word in it and the reliability it gives.
ADVICE = [
    ("evaluate turn-time.csv", "", {
        "days=mttr": 0.94936709, "--set mttr --column=turn_time=ignore": 9000 / 9008,
        "--mission-time": math.exp(-YEAR / 9000),
        "--set test_interval --column=turn_time=ignore": proof_tested(1 / 9000)}),
    ("evaluate hidden.csv", "", {"=ignore": 1 - 3.823753e-3}),
    ("evaluate -", "part,λDU (FIT),MTTR (h)\na,900,8\n",
     {"--set test_interval --column=MTTR=ignore": proof_tested(9e-7)}),
    ("evaluate -", "part,λDU (FIT),Checked (months)\na,900,12\n",
     {"=test_interval": proof_tested(9e-7)}),
    ("evaluate -", "part,λDU (FIT),λDD (FIT),T1 (y)\na,900,50,1\n",
     {"=ignore": proof_tested(9e-7)}),
    ("evaluate -", "part,MTBF (h),MTTR (h),TI (y)\na,990,10,1\n",
     {"TI (y)=ignore": 0.99, "MTTR (h)=ignore": proof_tested(1 / 990)}),
    ("solve pfd.csv --limit cost=14", "", {"test_interval": 1 - 6.37132e-4,
                                           "per unit": 1 - 0.0219 ** 2}),
    ("evaluate line-totals.md --mission-time 5y", "",
     {"per row": 0.99541156, "per unit": math.exp(-4128e-9 * 5 * YEAR)}),
    ("evaluate - --mission-time 1000", "part,qty,MTBF\nfan,4,2000\npsu,2,6000\nTotal,,1500\n",
     {"per row": math.exp(-1000 / 1500)}),
    ("evaluate - --mission-time 1y", "part,qty,Total FIT\nfan,4,200\n",
     {"per row": math.exp(-200e-9 * YEAR)}),
    ("evaluate -", "part,reliability\na,0.9\nb,0.8\nOverall,0.98\n",
     {"--set subsystem": 0.98, "--range": 0.72}),
    ("evaluate -", TABLE.format(0.9) + "| b | 0.8 |\n| System | 0.5 |\n", {"--range": 0.72}),
    ("evaluate -", TABLE.format(0.9) + "\n" + TABLE.format(0.8), {"A1": 0.9, "A5": 0.8}),
    ("solve - --max-units 1", "subsystem,part,reliability\ns,a,0.9\ns,b,0.85\nTotal,,0.765\n",
     {"--parts-list": 0.765}),
    ("solve - --limit cost=25 --max-units 4 --amount cost=cost*1.1", PUMP,
     {"n * (": 0.99, "n^0": 0.9999}),
    ("solve - --limit cost=6", BY_UNITS, {"tabulated_by": 0.7 * 0.75}),
    ("solve - --limit cost=6 --column Units=component", BY_UNITS, {"tabulated_by": 0.7 * 0.75}),
    ("solve - --limit cost=6", BY_UNITS.replace("A,2,", ",2,"), {"tabulated_by": 0.7 * 0.75}),
    ("solve - --max-units 1", "part,make,reliability\npump,a,0.9\npump,b,0.8\n",
     {"=subsystem": 0.9, "part=ignore": 0.72}),
    ("evaluate -", GROUPED, {"--parts-list": 0.9 ** 2 * 0.8, "=installed": works(0.9, 0.9, 0.8)}),
    ("evaluate -", "Owner's part,Odds\na,0.9\n",
     {"=component --column=Odds=reliability": 0.9,
      "Odds=unreliability --column=owner'spart=part": 0.1}),
    ("evaluate - --mission-time 1y", "part,Ausfallrate [1/h]\na,1e-5\n",
     {"=failure_rate": math.exp(-1e-5 * YEAR)}),
    ("evaluate - --mission-time 1y", "part,MTBF\na,9000\n", {"(h)": math.exp(-YEAR / 9000)}),
    ("evaluate -", "part,MTBF (h),MTTR\na,990,10\n", {"(h)": 0.99}),
    ("evaluate -", "part,Reliability,Units\na,0.9,2\n", {"=quantity": 0.81, "=ignore": 0.9}),
    ("evaluate -", "part,MTBF (h),MTTR (h),Availability\na,990,10,0.95\n",
     {"=availability --column=MTTR=ignore": 0.95, "=ignore": 0.99}),
    ("evaluate - --mission-time 10", "part,MTBF,failure rate\na,100,0.02\n",
     {"=mtbf": math.exp(-0.1), "=failure_rate": math.exp(-0.2)}),
    ("evaluate - --mission-time 10", "part,MTBF,MTTR\na,100,1\n",
     {"--with-repair": math.exp(-0.1), "=ignore": math.exp(-0.1)}),
    ("evaluate -", "part,reliability,k,installed\na,0.9,2,3\n", {"=required": 0.972}),
    ("evaluate -", "part,reliability,SFF,DC,HFT,SIL,PFH\na,0.9,1,1,1,1,1\n", {"*": 0.9}),
    ("solve - --max-units 3 --target 0.8", "part,availability,Rating kW,Load kW\na,0.9,5,10\n",
     {"=demand": 0.81, "=ignore": 0.9}),
    ("solve - --limit cost=10", PUMP.replace("cost", "cost,installed").replace("10", "10,1"),
     {"--keep-installed": 0.99, "=ignore": 0.9}),
    ("solve - --target 0.95", "part,reliability,mass,power\na,0.9,1,2\n", {"mass": 0.99}),
    ("solve spares.csv --target 0.9 --mission-time 15000h", "", {"--standby": 0.90256166}),
    ("evaluate - --set demand=10", "name,capacity,qty,FOR\na,10,1,0.1\nb,10,1,0.2\n",
     {"--set subsystem": 0.98, "--parts-list": 0.72}),
    ("evaluate - --set demand=10", "Unit,Pmax,FOR\na,10,0.1\nb,10,0.2\n",
     {"--set subsystem": 0.98}),
    ("evaluate -", "MW size,Units,FOR\n50,3,0.1\n", {"--set demand": 0.972}),
    ("evaluate fleet.csv --demand-curve hourly.csv", "", {"North + South": 0.96148895}),
    (f"{TURBINES} load-duration.csv", "", {"exceeded": 1 - 3.154086e-3,
                                           "duration": FOUR_UP + THREE_UP + TWO_UP}),
    (f"{TURBINES} -", "demand,duration\n90,0\n40,7\n",
     {"exceeded": 1 - 3.154086e-3, "--curve-duration": FOUR_UP + THREE_UP + TWO_UP}),
    (f"{TURBINES} -", "Year,Period,1,2\n2020,1,50,50\n", {'"1" + "2"': FOUR_UP}),
    (f"{TURBINES} -", "load,pumps\n50,50\n", {"+": FOUR_UP, "'load'": FOUR_UP + THREE_UP + TWO_UP}),
    (f"{TURBINES} -", "Load (% of peak)\n10\n", {"1000": FOUR_UP}),
    (f"{TURBINES} -", "load,Time\n100,3\n0,1\n", {"duration": 0.75 * FOUR_UP + 0.25}),
    ("evaluate -", "part,reliability,Anzahl\na,0.9,4\nb,0.8,3\n", {"=quantity": 0.9**4 * 0.8**3}),
    ("evaluate - --set demand=90", "Size (MW),No.,FOR\n100,2,0.1\n50,2,0.1\n",
     {"=installed": 1 - 0.01 * 0.19}),
    ("evaluate -", "part,reliability,Installed,Duty\na,0.9,3,2\n", {"=required": 0.972}),
    ("evaluate - --mission-time 1y", "part,Failure rate (10^6 h)\na,10\n",
     {"=failure_rate": math.exp(-1e-5 * YEAR)}),
    ("evaluate - --mission-time 1y", "part,kFIT\na,10\n",
     {"=failure_rate": math.exp(-1e-5 * YEAR)}),
    ("evaluate - --mission-time 1y", "part,PFH\na,1e-5\n",
     {"=failure_rate": math.exp(-1e-5 * YEAR)}),
    ("evaluate -", "part,Failure probability (per hour)\na,1e-5\n",
     {"=failure_rate --set=mttr=100h": 1 / 1.001, "fraction": 1 - 1e-5}),
    ("evaluate -", "part,λDU (FIT),TI\na,900,1\n", {"(y)": proof_tested(9e-7)}),
    ("solve - --limit cost=6", "Stage,Option,Reliability,Cost\nA,0 spares,0.7,2\nA,1 spare,0.85,5",
     {"tabulated_by": 0.85}),
    ("evaluate - --set demand=150", "Type,Installed capacity (MW),Count,FOR\nHydro,100,2,0.1\n",
     {"=capacity": 0.81}),
]


@pytest.mark.parametrize("command, sheet, remedies", ADVICE,
                         ids=[f"{k} {row[0]}" for k, row in enumerate(ADVICE)])
def test_a_remedy_leads_to_the_right_answer(rap, monkeypatch, command, sheet, remedies):
    """A key may go on with flags for another fault of the same sheet, each as --flag=value."""
    monkeypatch.chdir(SHEETS)
    words = command.split()
    first = subprocess.run([rap.program, *words, "--strict"], input=sheet, text=True,
                           capture_output=True)
    assert first.returncode != 0
    offers = re.findall(f"(?:{FLAG})(?: (?:{FLAG}))*", first.stderr.split("no doubt:")[-1])
    for key, expected in remedies.items():
        word, *others = re.split(r" (?=--\w+=)", key)
        pasted = shlex.split([offer for offer in offers if word in offer][-1])
        kept = words[:words.index("--amount")] if "--amount" in pasted else words
        answer = json.loads(rap(*kept, *pasted, *others, "--strict", "--format=json",
                                stdin=sheet).stdout)
        assert answer["reliability"] == pytest.approx(expected, abs=6e-9), pasted
