"""The paper's two kinds of curve: mean recovery, and the cumulative moving average."""

import math
from typing import Any

import numpy as np

from ..comparison import Comparison
from ..content import Exhibit, Table
from ..estimates import Reals, estimate, student_t
from ..service import Grid, by_scenario, done_scenarios
from .style import GREY, INK, Palette, add_legend, new_figure

MOST_CURVES = 8
_BOUND = {"color": INK, "linestyle": ":", "linewidth": 1.4}


def _shown(comparison: Comparison) -> list[int]:
    """The best case of each method. `random` stays, as the yardstick."""
    others = [case for case in comparison.leaders if case != comparison.random]
    return others[: MOST_CURVES - 1] + ([] if comparison.random is None else [comparison.random])


def _which(comparison: Comparison) -> str:
    return (
        " Each curve is its method's best case."
        if len(_shown(comparison)) < len(comparison.cases)
        else ""
    )


def _draw(axes: Any, x: Reals, mean: Reals, margin: Reals, label: str, look: dict[str, Any]) -> Any:
    axes.fill_between(x, mean - margin, mean + margin, color=look["color"], alpha=0.1, linewidth=0)
    return axes.plot(x, mean, label=label, **look)[0]


def recovery_curves(comparison: Comparison, grid: Grid, palette: Palette) -> Exhibit:
    results = comparison.results
    shown = _shown(comparison)
    last_day = max(np.nanquantile(results["days_to_full"][case], 0.9) for case in shown)
    days = np.linspace(0, 1.05 * last_day or 1, 301)
    curves = []
    for case in shown:
        repaired_at = by_scenario(results, "repaired_at", done_scenarios(results, case), case)
        curves.append((comparison.label(case), repaired_at, palette.line(comparison.method(case))))
    work = by_scenario(results, "work", done_scenarios(results, comparison.best))

    figure = new_figure(4.2)
    axes = figure.subplots()
    handles, rows = [], list[tuple[object, ...]]()
    for label, repaired_at, look in [("unlimited crews", work, _BOUND), *curves]:
        points = [estimate(column) for column in grid.served(grid.power_days(repaired_at), days).T]
        mean, margin = np.array([(point.mean, point.margin) for point in points]).T
        band = margin * (math.nan if look is _BOUND else 1)
        handles.append(_draw(axes, days, mean, band, label, look))
        rows += [(label, *row) for row in zip(days, mean, mean - margin, mean + margin)]
    if comparison.goal.objective == "threshold":
        share = 100 * comparison.goal.share
        handles.append(
            axes.axhline(share, color=GREY, linewidth=0.7, label=f"threshold, {share:g}%")
        )
    axes.set(xlim=(0, days[-1]), ylim=(0, 102))
    axes.set(xlabel="Days after the earthquake", ylabel="Demand with power (%)")
    add_legend(axes, handles)

    caption = "The scenario's recovery."
    if len(work) > 1:
        caption = f"The mean of {len(work):,} scenarios, with its 95% interval shaded."
    caption += " No plan can rise above the dotted curve, where every repair starts at once."
    table = Table(("label", "day", "percent_served", "low", "high"), rows)
    return Exhibit(
        "recovery-curves", "How power comes back", caption + _which(comparison), figure, table
    )


def _running_mean(values: Reals) -> tuple[Reals, Reals, Reals]:
    """The counts 1, 2, ..., and the mean of that many values with its margin."""
    values = values[~np.isnan(values)]
    counts = np.arange(1.0, len(values) + 1)
    centred = values - values[0]
    means = np.cumsum(centred) / counts
    squares = np.maximum(np.cumsum(centred**2) - counts * means**2, 0)
    t = np.array([student_t(degrees) for degrees in range(len(values))])
    return counts, values[0] + means, t * np.sqrt(squares / np.maximum(counts - 1, 1) / counts)


def _draw_running_means(axes: Any, series: list[tuple[str, Reals, dict[str, Any]]]) -> list[Any]:
    handles, extent = [], list[float]()
    for label, values, look in series:
        counts, mean, margin = _running_mean(values)
        # Intervals from under five scenarios are so wide that they would hide the curves.
        band = np.where((counts >= min(5, len(counts))) & (look is not _BOUND), margin, math.nan)
        handles.append(_draw(axes, counts, mean, band, label, look))
        extent += [*mean, *np.nan_to_num([-margin[-1], margin[-1]]) + mean[-1]]
    room = 0.15 * (max(extent) - min(extent)) or 1
    axes.set(xlabel="Scenarios averaged", ylim=(max(min(extent) - room, 0), max(extent) + room))
    axes.margins(x=0)
    axes.xaxis.get_major_locator().set_params(integer=True)
    return handles


def moving_average(comparison: Comparison, palette: Palette) -> Exhibit | None:
    goal, shown = comparison.goal, _shown(comparison)
    if all(comparison.score(case).count < 2 for case in shown):
        return None
    panels = {
        goal.threshold_name: [comparison.results["days_to_threshold"][case] for case in shown]
    }
    panels[goal.name] = [comparison.scores(case) for case in shown]

    figure = new_figure(1.2 + 2.7 * len(panels))
    for axes, (name, values) in zip(
        figure.subplots(len(panels), squeeze=False).flat, panels.items()
    ):
        series = [
            (comparison.label(case), its_values, palette.line(comparison.method(case)))
            for case, its_values in zip(shown, values)
        ]
        if name == goal.name and comparison.gap_to_bound(comparison.best).count:
            series.insert(0, ("lower bound", comparison.bounds(comparison.best), _BOUND))
        add_legend(axes, _draw_running_means(axes, series))
        axes.set_ylabel(name)
    caption = (
        "The cumulative moving average as scenarios are added, with its 95% interval shaded. "
        "Curves that have levelled off have had enough scenarios."
    )
    return Exhibit("moving-average", "How the means settle", caption + _which(comparison), figure)
