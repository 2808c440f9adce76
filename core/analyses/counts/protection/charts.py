"""The pictures: inside and outside through time, and many ratios in one plot."""

from collections.abc import Sequence

from core.analyses.counts.protection.result import Comparison, Effect
from core.analyses.counts.protection.words import STATUSES, compared, verdict_words
from core.assessment.history.charts import YEARS
from core.base.document import Axis, Chart, Guide, Series, Shade
from core.base.messages import Text, msg

NARROWEST_RATIO, WIDEST_RATIO = 1.5, 20  # shown on either side of 1; a longer interval runs off the plot


def through_time(effect: Effect, comparison: Comparison, title: Text) -> Chart:
    years, closures = comparison.years, comparison.closures
    series = []
    for style, (label, side) in enumerate(
        ((msg("Protected sites"), effect.inside), (msg("Fished sites"), effect.outside))
    ):
        known = {year: value for year, value in zip(years, side.yearly, strict=True) if value is not None}
        series.append(Series("linked-points", label, list(known), list(known.values()), style=style))
    # The start year counts as after, so its mark stands just before it.
    marked = [year for year in closures if years[0] < year <= years[-1]]
    if len(marked) == 1:
        guides, shade = [Guide("upright", marked[0] - 0.5, msg("Closed in {year}", year=marked[0]))], None
    elif marked:
        label = msg("Closed from {first} to {last}", first=marked[0], last=marked[-1])
        guides, shade = [], Shade(label, [(marked[0] - 0.5, marked[-1] - 0.5)])
    else:
        guides, shade = [], None
    return Chart(title, YEARS, compared(effect).axis, series, guides, shade)


def ratios_chart(named: Sequence[tuple[Text, Effect]], comparison: Comparison, title: Text = "") -> Chart:
    """Each effect, which must have an interval, on a line of its own."""
    series = []
    for verdict in ("uncertain", "higher", "lower"):
        if own := [(at, effect) for at, (_, effect) in enumerate(named) if effect.verdict == verdict]:
            lines, effects = zip(*own, strict=True)
            low, high = zip(*(each.ratio.interval for each in effects), strict=True)
            values, label = [each.ratio.value for each in effects], verdict_words(effects[0], comparison)
            series.append(Series("points", label, values, lines, low, high, status=STATUSES[verdict]))
    values = [1 / NARROWEST_RATIO, NARROWEST_RATIO, *(value for each in series for value in each.x)]
    edges = [edge for _, effect in named for edge in effect.ratio.interval or ()]
    limits = min(*values, max(min(edges), 1 / WIDEST_RATIO)), max(*values, min(max(edges), WIDEST_RATIO))
    across = msg("Inside over outside") if comparison.design == "after-only" else msg("With protection over without")
    names_axis = Axis("", [name for name, _ in named])
    return Chart(title, Axis(across, log=True, limits=limits), names_axis, series, [Guide("upright", 1, "")])
