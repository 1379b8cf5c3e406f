"""The crews' Gantt chart of one recovery."""

from typing import Any

import numpy as np
from matplotlib.collections import PolyCollection
from matplotlib.patches import Patch

from ..content import Exhibit, Table
from ..results import Columns, Results
from .style import INK, VERMILION, add_legend, new_figure, short

DAMAGE_STATES = ("undamaged", "minor", "moderate", "extensive", "complete")
_FILLS = ("#ffffff", "#c6dbef", "#85bcdb", "#3282be", "#08306b")  # Light to dark, in one hue.
_LETTERS_ACROSS = 115  # How many small letters fit the width of the axes.
_MOST_CREWS_LABELLED = 45


def _label_bars(axes: Any, results: Results, shifts: Columns, damage: Any) -> None:
    span = axes.get_xlim()[1]
    for component, crew, start, end in zip(
        *(shifts[name] for name in ("component", "crew", "start", "end"))
    ):
        text = short(results["component"][component], 24)
        if (end - start) / span * _LETTERS_ACROSS >= len(text) + 1.5:
            colour = "white" if damage[component] >= 3 else INK
            axes.text(
                (start + end) / 2,
                crew,
                text,
                ha="center",
                va="center_baseline",
                size=6.5,
                color=colour,
                in_layout=False,
            )


def gantt(results: Results, case: int, scenario: int) -> Exhibit | None:
    shifts = results.shifts(case, scenario)
    component, crew, start, end = (shifts[name] for name in ("component", "crew", "start", "end"))
    if component.size == 0:
        return None
    damage = results["damage"][scenario]
    crews = int(crew.max()) + 1
    labelled = crews <= _MOST_CREWS_LABELLED

    figure = new_figure(max(2.2, 0.9 + 0.17 * min(crews, _MOST_CREWS_LABELLED)))
    axes = figure.subplots()
    corners = np.array(
        [(start, crew - 0.4), (end, crew - 0.4), (end, crew + 0.4), (start, crew + 0.4)]
    )
    fills = [_FILLS[state] for state in damage[component]]
    edge = 0.4 if labelled else 0
    axes.add_collection(
        PolyCollection(
            corners.transpose(2, 0, 1), facecolors=fills, edgecolors="white", linewidths=edge
        )
    )
    axes.set(xlim=(0, 1.01 * end.max() or 1), ylim=(crews - 0.4, -0.6))
    axes.set(xlabel="Days after the earthquake", ylabel="Crew")
    axes.yaxis.get_major_locator().set_params(integer=True, min_n_ticks=1)
    axes.grid(False, axis="y")
    if labelled:
        _label_bars(axes, results, shifts, damage)

    handles = [
        Patch(color=_FILLS[state], label=f"{DAMAGE_STATES[state]} damage")
        for state in np.unique(damage[component])
    ]
    for metric, share, dashes in (
        ("days_to_threshold", results["share"][case], "--"),
        ("days_to_full", 1, ":"),
    ):
        day = results[metric][case, scenario]
        handles.append(
            axes.axvline(
                day, color=VERMILION, linestyle=dashes, label=f"{100 * share:g}% on day {day:.1f}"
            )
        )
    add_legend(axes, handles)

    caption = (
        "Each bar is one crew's unbroken work on one component. The lines mark the share of demand "
        f"that has power. Moves off unfinished work: {results['moves'][case, scenario]:,}."
    )
    states = np.array(DAMAGE_STATES)[damage[component]]
    rows = zip(crew, results["component"][component], states, start, end)
    table = Table(("crew", "component", "damage", "start", "end"), rows)
    return Exhibit("gantt", "What each crew does", caption, figure, table)
