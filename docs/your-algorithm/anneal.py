"""Simulated annealing for subsystems in series. Usage: anneal.py INSTANCE SEED SECONDS"""

import json
import math
import random
import sys
import time

with open(sys.argv[1]) as file:
    problem = json.load(file)
random.seed(int(sys.argv[2]))
stop = time.monotonic() + 0.9 * float(sys.argv[3])
stages = problem["subsystems"]
design = [stage["components"][:1] for stage in stages]  # The units of each subsystem.
current = best = -math.inf
for step in range(20_000):
    trial = [list(units) for units in design]
    for i in random.choices(range(len(stages)), k=random.randint(1, 2)):
        if len(trial[i]) > 1 and random.random() < 0.6:
            trial[i].pop(random.randrange(len(trial[i])))
        if random.random() < 0.6:
            unit = random.choice(stages[i]["components"])
            trial[i] = (trial[i] if stages[i]["mixing"] else [unit] * len(trial[i])) + [unit]
    value = math.prod(1 - math.prod(1 - u["reliability"] for u in units) for units in trial)
    excess = sum(max(0, sum(u["amounts"][name] for units in trial for u in units) / limit - 1)
                 for name, limit in problem["limits"].items())
    if value - excess / 5 > current + 0.002 * 0.9998 ** step * math.log(1 - random.random()):
        design, current = trial, value - excess / 5
    if excess == 0 and value > best:
        best = value
        counts = [units.count(c) for units, s in zip(trial, stages) for c in s["components"]]
        print(json.dumps({"counts": counts, "claimed": value, "evaluations": step + 1}), flush=True)
    if time.monotonic() > stop:
        break
