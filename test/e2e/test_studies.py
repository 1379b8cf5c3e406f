"""Whole studies on public networks and earthquakes, and studies that must be refused."""

import subprocess
import sys

import h5py
import numpy as np
import pytest

METHODS = '[planner]\nmethod = ["random", "rho", "linear", "lookahead"]\nbudget = 200\n'
GILROY = '[network]\npath = "{gilroy}"\n[hazard]\nkind = "earthquake"\n'


@pytest.fixture
def run_study(gridmend, tmp_path):
    """Runs two scenarios of a study, checks that all is repaired, and returns the damage."""

    def run(text):
        (tmp_path / "study.toml").write_text("scenarios = 2\n" + text + METHODS)
        gridmend("run", tmp_path / "study.toml", "-o", tmp_path / "result.h5")
        with h5py.File(tmp_path / "result.h5") as result:
            damage = result["damage"][:]
            assert result.attrs["complete"]
            assert np.all((result["repaired_at"][:] > 0) == (damage > 0))
            assert np.all(result["repaired_at"][:] >= result["work"][:] * (1 - 1e-6))
            assert np.all(result["days_to_full"][:] >= result["days_to_threshold"][:])
            assert result["outage"].shape == (4, 2) and np.all(result["outage"][:] > 0)
        return damage

    return run


def test_gilroy_under_the_loma_prieta_shakemap(run_study, root, data):
    damage = run_study(f"""
        network.path = "{root}/inputs/gilroy"
        [hazard]
        kind = "shakemap"
        path = "{data}/shakemap/loma_prieta_v3.5_2020_grid.xml"
        scatter = "correlated"
        """)
    # The map gives about 0.47 g, at which HAZUS damages 99% of circuits.
    assert damage.shape == (2, 327) and (damage > 0).mean() > 0.9


def test_ieee_123_under_uniform_shaking(run_study, data):
    damage = run_study(f"""
        network.path = "{data}/opendss/ieee123/IEEE123Master.dss"
        hazard = {{kind = "uniform", pga = 0.24}}
        """)
    # 0.24 g is the median of minor damage to a circuit.
    assert (damage > 0).mean() == pytest.approx(0.5, abs=0.1)


def test_ieee_8500_placed_on_the_map(run_study, data):
    damage = run_study(f"""
        [network]
        path = "{data}/opendss/ieee8500/Master.dss"
        place_at = [-121.57, 37.0]
        [hazard]
        kind = "earthquake"
        magnitude = 6
        distance_km = 20
        """)
    assert damage.shape[1] > 3000


def test_shelby_county(run_study, data):
    run_study(f"""
        network.path = "{data}/tables/shelby-indp"
        hazard = {{kind = "uniform", pga = 0.3}}
        """)


def test_the_shipped_sweep(gridmend, root, tmp_path):
    gridmend("run", root / "inputs/gilroy-sweep.toml", "-o", tmp_path / "sweep.h5",
             "--set", "scenarios=1", "--set", "planner.budget=[100,200]")
    with h5py.File(tmp_path / "sweep.h5") as result:
        cases = list(zip(result["method"].asstr(), result["budget"], result["horizon"],
                         result["tail"].asstr()))
    assert cases[0] == ("random", 0, 0, "") and ("adaptive", 200, 50, "estimate") in cases
    assert len(set(cases)) == len(cases) == 1 + 2 * 2 * (3 * 2 + 1)


@pytest.mark.parametrize("text, line, cause", [
    (GILROY + "magnitdue = 7", 5, 'did you mean "magnitude"?'),
    (GILROY + "magnitude = 69", 5, "must be a number from 3 to 8.5"),
    (GILROY + "magnitude = 6,9", 5, "decimal point"),
    (GILROY + '[planner]\nmethod = "rollout"', 6, "linear"),
    (GILROY + '[planner]\nmethod = "adaptive"\nbudget = 1e11', 6, "parallel.memory_gb"),
    (GILROY.replace("{gilroy}", "nowhere"), 2, "nowhere"),
    (GILROY.replace("earthquake", "shakemap") + 'path = "grid.xml"', 5, "grid.xml"),
    (GILROY.replace("earthquake", "observed") + 'path = "seen.csv"', 5, "seen.csv"),
])
def test_a_bad_study_is_refused_before_any_work(gridmend, root, tmp_path, text, line, cause):
    (tmp_path / "study.toml").write_text(text.format(gilroy=root / "inputs/gilroy"))
    done = gridmend("run", "study.toml", "-o", "result.h5", status=2, cwd=tmp_path)
    assert f"study.toml:{line}: " in done.stderr and cause in done.stderr
    assert [file.name for file in tmp_path.iterdir()] == ["study.toml"]


def test_a_shakemap_of_another_place_is_refused(gridmend, root, data, tmp_path):
    grid = data / "shakemap/hawaii2018_v4dev_grid_cropped.xml"
    done = gridmend("run", root / "inputs/gilroy.toml", "--set", "hazard.kind=shakemap",
                    "--set", f"hazard.path={grid}", status=2, cwd=tmp_path)
    assert "327 of 327 components are outside" in done.stderr


def test_the_gilroy_tables_are_what_the_generator_writes(root, tmp_path):
    subprocess.run([sys.executable, root / "inputs/gilroy/generate.py", tmp_path], check=True)
    for name in ("nodes.csv", "links.csv"):
        assert (tmp_path / name).read_text() == (root / "inputs/gilroy" / name).read_text()
