"""A comparison's answer, in words."""

from .comparison import Comparison
from .estimates import Estimate


def _rival(comparison: Comparison) -> int | None:
    """The best case of another method or, failing that, the second best case."""
    others = comparison.leaders[1:] or comparison.ranking[1:]
    return others[0] if others else None


def _amount(comparison: Comparison, value: Estimate) -> str:
    return value.text(comparison.decimals) + (" days" if comparison.goal.in_days else "")


def _is_tie(lead: Estimate) -> bool:
    return lead.mean == 0 and not lead.margin > 0


def _achievement(comparison: Comparison) -> str:
    goal, score = comparison.goal, comparison.score(comparison.best)
    amount = _amount(comparison, Estimate(score.mean, count=1)) + " on average" * (score.count > 1)
    if goal.objective == "threshold":
        return f"{100 * goal.share:g}% of demand has power after {amount}"
    return f"the outage lasts {amount}" if goal.in_days else f"the benefit is {amount}"


def _advantage(comparison: Comparison, saving: Estimate, other: str) -> str:
    better, worse = {"threshold": ("sooner", "later"), "outage": ("less", "more")}.get(
        comparison.goal.objective, ("higher", "lower")
    )
    size = _amount(comparison, Estimate(abs(saving.mean), saving.margin, saving.count))
    return f"{size} {better if saving.mean >= 0 else worse} than with {other}"


def headline(comparison: Comparison) -> str:
    """One sentence: the best case, what it achieves, and its saving against random or its base."""
    best, others = comparison.best, comparison.ranking[1:]
    if others and all(_is_tie(comparison.saving(best, other)) for other in others):
        return f"All cases do equally well: {_achievement(comparison)}."

    text = f"With {comparison.label(best)}, "
    if others:
        so_far = "" if comparison.results.complete else " so far"
        text = f"{comparison.label(best)} is best{so_far}: "
    text += _achievement(comparison)
    for saving, other in (
        (comparison.saving_against_random(best), "random repair"),
        (comparison.saving_against_base(best), f"its base, {comparison.base(best)}"),
    ):
        if saving.count:
            return f"{text}, which is {_advantage(comparison, saving, other)}."
    return f"{text}."


def qualifications(comparison: Comparison) -> list[str]:
    """How sure the lead is, and how much any plan could still gain."""
    sentences = []
    best, rival = comparison.best, _rival(comparison)
    lead = comparison.saving(best, rival)
    if rival is not None and lead.count:
        label = comparison.label(rival)
        if lead.count == 1:
            doubt = ", but one scenario cannot show whether that is chance"
        else:
            doubt = "" if lead.mean > lead.margin else ", which could be chance"
        if _is_tie(lead):
            sentences.append(f"It ties with {label}.")
        else:
            sentences.append(f"It leads {label} by {_amount(comparison, lead)}{doubt}.")
    gap = comparison.gap_to_bound(best)
    if gap.count:
        room = f"No plan could be better by more than {_amount(comparison, gap)}."
        sentences.append("No plan could do better." if _is_tie(gap) else room)
    return sentences
