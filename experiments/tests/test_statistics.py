"""The figures and tests of a comparison, against NumPy and SciPy."""

import itertools
import random

import numpy
import pytest
from scipy import stats


def expected_wilcoxon(differences):
    """What SciPy chooses by default in 1.17, spelled out so that Debian's gives it too."""
    kept = differences[differences != 0]
    if len(kept) == 0:
        return 0, 1
    ties = len(set(abs(kept))) < len(differences)
    if not ties and len(differences) <= 50:
        return stats.wilcoxon(kept, method="exact")
    statistic, p = stats.wilcoxon(kept, method="approx", correction=False)
    if len(differences) > 13:
        return statistic, p
    ranks = stats.rankdata(abs(kept))
    sums = numpy.array(list(itertools.product((0, 1), repeat=len(kept)))) @ ranks
    return statistic, min(1, 2 * numpy.mean(sums <= statistic))


@pytest.mark.filterwarnings("ignore:Sample size too small")
@pytest.mark.parametrize("instances, options, seeds, distributions", [
    (9, 4, 1, {"exact"}), (12, 200, 2, {"exact"}), (30, 5, 2, {"normal"}),
    (20, 1000, 4, {"exact"}), (55, 1000, 2, {"normal"})])
def test_against_scipy(lab, instances, options, seeds, distributions):
    """One subsystem of one unit, so that a run's reliability is that of the option it picks."""
    dice = random.Random(instances)
    # Exact in binary, so that ties do not depend on the order of a sum.
    values = [k / 4096 for k in dice.sample(range(2048, 4096), options)]
    lab.write("pick.csv", "subsystem,component,reliability,cost\n" + "".join(
        f"s,{k},{value},1\n" for k, value in enumerate(values)))
    best = " ".join(str(int(value == max(values))) for value in values)
    lab.write("rows.csv", "instance,known_status,known_counts\n" + "".join(
        f"{i},optimal,{best}\n" for i in range(instances)))
    pick = lab.write("pick.ini", "catalog = pick.csv\ninstances = rows.csv\nlimit = cost=1\n")
    methods = "ABCD"
    found = numpy.zeros((len(methods), instances, seeds))
    claims = ["method,instance,seed,counts"]
    for m, i, seed in numpy.ndindex(found.shape):
        k = max(dice.choices(range(options), k=m + 1), key=values.__getitem__)
        units = 2 if dice.random() < 0.1 else 1
        found[m, i, seed] = values[k] if units == 1 else 0
        claims.append(f"{methods[m]},{i},{seed},{'0 ' * k}{units}{' 0' * (options - k - 1)}")
    lab("score", pick, lab.write("claims.csv", "\n".join(claims)), "--baseline=A", status=1)

    for row in lab.rows("pick-score"):
        own, baseline = (found[m, int(row["instance"])] for m in (methods.index(row["method"]), 0))
        own = own[own > 0]
        assert (int(row["feasible"]), int(row["hits"])) == (len(own), sum(own == max(values)))
        expected = dict.fromkeys(("best", "mean", "worst", "gap", "std", "mpi"), numpy.nan)
        if len(own) > 0:
            expected.update(best=max(own), mean=own.mean(), worst=min(own),
                            gap=max(values) - max(own),
                            std=own.std(ddof=1) if len(own) > 1 else numpy.nan,
                            mpi=(max(own) - max(baseline)) / (1 - max(baseline))
                            if any(baseline) else numpy.nan)
        assert {key: float(row[key] or "nan") for key in expected} == pytest.approx(
            expected, rel=1e-9, nan_ok=True)

    means = found.mean(axis=2)
    assert [float(row["mean_rank"]) for row in lab.rows("pick-score-summary")] == pytest.approx(
        stats.rankdata(-means, axis=0).mean(axis=1))
    friedman, *pairs = lab.rows("pick-score-tests")
    assert (float(friedman["statistic"]), float(friedman["p"])) == pytest.approx(
        tuple(stats.friedmanchisquare(*means)), rel=1e-9)
    expected = [expected_wilcoxon(a - b) for a, b in itertools.combinations(means, 2)]
    ordered = sorted(p for _, p in expected)
    assert len(pairs) == 6 and distributions <= {row["distribution"] for row in pairs}
    for row, (statistic, p) in zip(pairs, expected):
        holm = min(1, max((6 - k) * q for k, q in enumerate(ordered) if q <= p))
        assert [float(row[key]) for key in ("statistic", "p", "holm_p")] == pytest.approx(
            [statistic, p, holm], rel=1e-9)


def test_methods_that_always_tie_do_not_differ(lab):
    lab("compare", "table2", "--select=instance=1,2,3", "--solver=exact", "--solver=p6")
    assert [row["mean_rank"] for row in lab.rows("table2-compare-summary")] == ["1.5", "1.5"]
    assert [(row["ties"], row["p"]) for row in lab.rows("table2-compare-tests")] == [("3", "1")]
