"""The paper's two kinds of curve: mean recovery, and the cumulative moving average."""

import textwrap
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..comparison import Comparison
from ..content import Exhibit, Table
from ..estimates import Reals, estimate, student_t
from ..service import Grid, by_scenario, done_scenarios
from .style import GREY, INK, Palette, add_legend, new_figure

MOST_METHODS = 7
_BOUND = {"color": INK, "linestyle": ":", "linewidth": 1.4}


@dataclass
class _Series:
    label: str
    values: Reals  # Its first axis is the scenario.
    look: dict[str, Any]
    shaded: bool = False

    def draw(self, axes: Any, x: Reals, mean: Reals, margin: Reals) -> Any:
        if self.shaded:
            colour = self.look["color"]
            axes.fill_between(x, mean - margin, mean + margin, color=colour, alpha=0.14, lw=0)
        return axes.plot(x, mean, label=self.label, **self.look)[0]


def _shown(comparison: Comparison) -> list[int]:
    """The best case of each method. `random` stays, as the yardstick."""
    ranked = enumerate(comparison.leaders)
    return [case for rank, case in ranked if rank < MOST_METHODS or case == comparison.random]


def _series(
    comparison: Comparison, palette: Palette, values: Callable[[int], Reals]
) -> list[_Series]:
    """Only the best and the worst are shaded: more bands would run together."""
    found = [
        _Series(comparison.label(case), values(case), palette.line(comparison.method(case)))
        for case in _shown(comparison)
    ]
    found = [series for series in found if not np.isnan(series.values).all()]
    for series in found[:1] + found[-1:]:
        series.shaded = True
    return found


def _notes(comparison: Comparison) -> str:
    shown = _shown(comparison)
    text = ""
    if any(comparison.score(case).count > 1 for case in shown):
        text += " Shading is the 95% interval"
        text += " of the best curve and the worst." if len(shown) > 2 else "."
    if len(shown) < len(comparison.cases):
        text += " Each curve is its method's best case."
    return text


def recovery_curves(comparison: Comparison, grid: Grid, palette: Palette) -> Exhibit:
    results = comparison.results
    last_day = np.nanquantile(results["days_to_full"][_shown(comparison)], 0.9, axis=1).max()
    days = np.linspace(0, 1.05 * last_day or 1, 301)
    work = by_scenario(results, "work", done_scenarios(results, comparison.best))

    def repairs(case: int) -> Reals:
        return by_scenario(results, "repaired_at", done_scenarios(results, case), case)

    axes = new_figure(4.2).subplots()
    handles, rows = [], list[tuple[object, ...]]()
    for series in (
        _Series("unlimited crews", work, _BOUND),
        *_series(comparison, palette, repairs),
    ):
        points = [estimate(one) for one in grid.served(grid.power_days(series.values), days).T]
        mean, margin = np.array([(point.mean, point.margin) for point in points]).T
        handles.append(series.draw(axes, days, mean, margin))
        rows += [(series.label, *row) for row in zip(days, mean, mean - margin, mean + margin)]
    if comparison.goal.objective == "threshold":
        share = 100 * comparison.goal.share
        handles.append(axes.axhline(share, color=GREY, lw=0.7, label=f"threshold, {share:g}%"))
    axes.set(xlim=(0, days[-1]), ylim=(0, 101))
    axes.set(xlabel="Days after the earthquake", ylabel="Demand with power (%)")
    add_legend(axes, handles)

    caption = "One scenario."
    if len(work) > 1:
        caption = (
            f"The mean of {len(work):,} scenarios, until nine in ten are back to full service."
        )
    caption += " No plan can rise above the dotted curve, where every repair starts at once."
    table = Table(("label", "day", "percent_served", "low", "high"), rows)
    title = "How power comes back"
    return Exhibit("recovery-curves", title, caption + _notes(comparison), axes.figure, table)


def _running_mean(values: Reals) -> tuple[Reals, Reals, Reals]:
    """The counts 1, 2, ..., and the mean of that many values with its margin."""
    values = values[~np.isnan(values)]
    counts = np.arange(1.0, len(values) + 1)
    centred = values - values[0]
    means = np.cumsum(centred) / counts
    squares = np.maximum(np.cumsum(centred**2) - counts * means**2, 0)
    t = np.array([student_t(degrees) for degrees in range(len(values))])
    return counts, values[0] + means, t * np.sqrt(squares / np.maximum(counts - 1, 1) / counts)


def _draw_running_means(axes: Any, name: str, all_series: list[_Series]) -> None:
    handles, extent = [], list[float]()
    for series in all_series:
        counts, mean, margin = _running_mean(series.values)
        handles.append(series.draw(axes, counts, mean, margin))
        # The first intervals are so wide that fitting them in would flatten the curves.
        extent += [*mean, *np.nan_to_num([-margin[-1], margin[-1]]) + mean[-1]]
    room = 0.08 * (max(extent) - min(extent)) or 1
    axes.set(xlabel="Scenarios averaged", ylim=(min(extent) - room, max(extent) + room))
    axes.set_ylabel(textwrap.fill(name, 32))
    axes.margins(x=0)
    axes.xaxis.get_major_locator().set_params(integer=True)
    add_legend(axes, handles)


def moving_average(comparison: Comparison, palette: Palette) -> Exhibit | None:
    goal, days = comparison.goal, comparison.results["days_to_threshold"]
    if all(comparison.score(case).count < 2 for case in _shown(comparison)):
        return None
    panels = {goal.threshold_name: _series(comparison, palette, days.__getitem__)}
    panels[goal.name] = _series(comparison, palette, comparison.scores)  # May be the same panel.
    if comparison.gap_to_bound(comparison.best).count:
        panels[goal.name].insert(
            0, _Series("lower bound", comparison.bounds(comparison.best), _BOUND)
        )
    if savings := _series(comparison, palette, comparison.savings_against_random):
        panels[f"{goal.saving_name} against random repair"] = savings

    figure = new_figure(0.4 + 2.9 * len(panels))
    for axes, panel in zip(figure.subplots(len(panels), squeeze=False).flat, panels.items()):
        _draw_running_means(axes, *panel)
    caption = (
        "The cumulative moving average as scenarios are added. "
        "Curves that have levelled off have had enough scenarios."
    )
    return Exhibit("moving-average", "How the means settle", caption + _notes(comparison), figure)
