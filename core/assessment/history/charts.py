"""The axes and plots of density by year."""

from collections.abc import Sequence

from core.assessment.history.bands import DensityBand
from core.assessment.history.trends import History
from core.base.document import Axis, Chart, Series, Shade
from core.base.messages import Text, msg
from core.surveys.counts import YearDensity
from core.surveys.selection import population_label

YEARS = Axis(msg("Year"), whole=True)
PER_HECTARE = Axis(msg("Fish per hectare"), from_zero=True)
LOG_PER_HECTARE = Axis(msg("Fish per hectare (log scale)"), log=True)
DENSITY_EXPLANATION = msg(
    "A transect's density is its fish divided by its area. A year's density is the mean over all the transects "
    "surveyed, those where the species was not seen included. The bars reach one standard error either side: the "
    "spread between transects, not the error of a whole year read high or low."
)
ADJUSTED = msg("These figures are adjusted for which sites were swum each year, and are not the plain means.")


def totals_chart(populations: dict[str, list[YearDensity]], species: str | None, shade: Shade | None = None) -> Chart:
    series = [
        yearly_series(population_label(name), {r.year: (r.total, r.total_se) for r in years}, style, len(populations))
        for style, (name, years) in enumerate(populations.items())
    ]
    title = msg("{name}, with standard errors", name=species or msg("All species"))
    return Chart(title, YEARS, PER_HECTARE, series, shade=shade)


def stage_chart(name: str, years: list[YearDensity], stage_names: Sequence[Text], shade: Shade | None = None) -> Chart:
    series = [
        yearly_series(label, {row.year: (row.stages[i], row.stage_se[i]) for row in years}, i, len(stage_names))
        for i, label in enumerate(stage_names)
    ]
    title = msg("{name}: stages, with standard errors", name=population_label(name))
    return Chart(title, YEARS, PER_HECTARE, series, shade=shade)


def yearly_series(label: Text, means: dict[int, tuple[float, float | None]], style: int, among: int) -> Series:
    """Means with their errors. The line breaks where a year was not surveyed."""
    years = sorted(means.keys() | {year + 1 for year in means if year < max(means)})
    pairs = [means.get(year, (None, None)) for year in years]
    low = [None if mean is None or error is None else max(mean - error, 0) for mean, error in pairs]
    high = [None if mean is None or error is None else mean + error for mean, error in pairs]
    shift = (style - (among - 1) / 2) * min(0.04, 0.3 / among)
    return Series("linked-points", label, years, [mean for mean, _ in pairs], low, high, style, shift)


def band_series(band: DensityBand, label: Text, style: int = 0, band_label: Text = "") -> list[Series]:
    return [
        Series("band", band_label or msg("95% band"), band.years, band.median, band.low, band.high, style),
        Series("line", label, band.years, band.median, style=style),
    ]


def surveys_series(years: Sequence[YearDensity], label: Text | None = None, style: int = 6) -> Series:
    return Series(
        "points", label or msg("Surveys"), [row.year for row in years], [row.total for row in years], style=style
    )


def history_chart(history: History, title: Text, axis: Axis = PER_HECTARE) -> Chart:
    """The yearly counts, with the fitted line and its band."""
    label = msg("Counts, adjusted for sites") if history.is_adjusted else msg("Counts")
    series = [Series("points", label, history.years, history.observed, style=6)]
    if history.median:
        # The band of a rare fish can reach so high that it would flatten the counts.
        top = 2 * max(*history.observed, *history.median)
        high = [min(each, top) for each in history.high]
        band = DensityBand(years=history.years, low=history.low, median=history.median, high=high)
        series = [*band_series(band, msg("Fitted")), *series]
    return Chart(title, YEARS, axis, series)
