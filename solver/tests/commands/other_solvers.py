"""CBC's and GLPK's own commands, on a model that `rap export` wrote."""

import re
import subprocess


def values_from_other_solvers(model, cbc_options=("-increment", "0", "-preprocess", "off")):
    answer = model.with_name("answer")
    for command, pattern in [
            (["cbc", model, *cbc_options, "-solve", "-solution"],
             r"Optimal - objective value (\S+)"),
            (["glpsol", "--lp" if model.suffix == ".lp" else "--freemps", model, "--output"],
             r"INTEGER OPTIMAL\s+Objective:\s+objective = (\S+)")]:
        subprocess.run([*command, answer], check=True, capture_output=True)
        yield float(re.search(pattern, answer.read_text())[1])
