"""The example that is not a power network, against dynamic programming."""

import csv
import functools
import itertools
import subprocess

import numpy as np
import pytest
from runs import call, mpirun

MACHINES, CREWS, PERIODS = 6, 2, 10
CHOICES = list(itertools.combinations(range(MACHINES), CREWS))


@pytest.fixture(scope="module")
def q_values():
    """By period and choice, the least expected cost from each state of wear."""
    lost = [(1 + 2 * (i % 3)) * np.array([0, 0.2, 1]) for i in range(MACHINES)]
    cost = functools.reduce(np.add.outer, lost)

    def expected(after, choice):
        for i in range(MACHINES):
            p = 0.1 * (1 + i % 4)
            step = [[1, 0, 0]] * 3 if i in choice else [[1 - p, p, 0], [0, 1 - p, p], [0, 0, 1]]
            after = np.moveaxis(np.tensordot(step, after, (1, i)), 0, i)
        return after

    value, by_period = 0, {}
    for period in reversed(range(PERIODS)):
        by_period[period] = {choice: expected(cost + value, choice) for choice in CHOICES}
        value = np.min(list(by_period[period].values()), axis=0)
    return by_period


def excess(q_values, output):
    """The mean cost above the optimum, as a share of it: the sum of what each decision lost."""
    rows = list(csv.DictReader(output.splitlines()))
    lost = 0
    for row in rows:
        wear, q = tuple(map(int, row["wear"].split())), q_values[int(row["period"])]
        choice = tuple(sorted(map(int, row["maintained"].split())))
        lost += q[choice][wear] - min(values[wear] for values in q.values())
    optimum = min(values[(1,) * MACHINES] for values in q_values[0].values())
    return lost / (len(rows) / PERIODS) / optimum, optimum


def test_the_plant_is_the_one_that_the_optimum_is_for(build, q_values):
    output = call(build / "bin/machines", "base", MACHINES, CREWS, 4000)
    share, optimum = excess(q_values, output)
    costs = np.array([float(row["cost"]) for row in csv.DictReader(output.splitlines())])
    assert costs.sum() / 4000 == pytest.approx(optimum * (1 + share), rel=0.02)
    assert share > 0.2


@pytest.mark.parametrize("method", ["linear", "adaptive"])
def test_rollout_comes_near_the_optimum(build, q_values, method):
    share, _ = excess(q_values, call(build / "bin/machines", method, MACHINES, CREWS, 20))
    assert 0 <= share < 0.03


def test_ranks_and_threads_decide_as_one_process_does(build):
    command = [build / "bin/machines", "adaptive", 30, 4, 1]
    assert call(*mpirun(3), *command) == call(*command)


@pytest.mark.parametrize("crews, message", [("7", "cannot choose 7 of 6"), ("two", "usage:")])
def test_nonsense_is_refused(build, crews, message):
    command = [build / "bin/machines", "linear", "6", crews, "1"]
    done = subprocess.run(command, capture_output=True, encoding="utf-8")
    assert done.returncode == 1 and message in done.stderr
