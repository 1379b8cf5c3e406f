"""The paper's planners on Gilroy, against random repair on the same 25 scenarios."""

import h5py
import pytest
from scipy import stats

PEOPLE = 47_905


@pytest.fixture
def savings(gridmend, root, tmp_path):
    """For each case, its metric less its base rule's, by scenario."""

    def run(metric, *settings):
        flags = [f"--set={setting}" for setting in settings]
        gridmend("run", root / "inputs/gilroy.toml", "-o", tmp_path / "out.h5", *flags, timeout=600)
        with h5py.File(tmp_path / "out.h5") as result:
            return result[f"baseline_{metric}"][()] - result[metric][()]

    return run


@pytest.mark.parametrize("objective, metric, sign", [
    ("threshold", "days_to_threshold", 1), ("benefit", "benefit", -1)])
def test_linear_and_adaptive_beat_random(savings, objective, metric, sign):
    linear, adaptive = savings(
        metric, f"objective.kind={objective}", "planner.method=[linear,adaptive]")
    for saved in (linear, adaptive):
        assert stats.ttest_1samp(sign * saved, 0, alternative="greater").pvalue < 0.001


def test_linear_saves_half_a_day_of_outage_with_one_sample_each(savings):
    (saved,) = savings(
        "outage", "objective.kind=outage", "planner.method=linear", "planner.samples=1")
    assert saved.mean() / PEOPLE >= 0.5


def test_a_horizon_of_ten_saves_a_day_with_a_tail_and_loses_without(savings):
    cut_off, estimated = savings(
        "days_to_threshold", "planner.method=linear", "planner.budget=4e4", "planner.horizon=10",
        "planner.tail=[none,estimate]")
    assert cut_off.mean() < 0 and estimated.mean() >= 1


def test_parallel_rollout_is_as_good_as_that_of_the_best_rule(savings):
    # Both are compared with the index rule.
    alone, parallel = savings("days_to_threshold", "scenarios=12", "planner.method=linear",
                              "planner.base=[index,parallel]")
    assert (parallel - alone).mean() > -0.2
