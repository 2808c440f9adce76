"""What the brief says, on counts whose truth is known."""

from dataclasses import replace

import pytest

from core.project.contents import Contents, Properties
from core.report.outline import Table
from core.species.facts import SpeciesFacts
from tests.core.analyses.counts.community import reef
from tests.core.report.briefs import COUNTED, brief_of, words_of
from tests.surveys import survey_of


def test_the_brief_gives_each_species_true_change_and_says_what_it_lacks():
    report = brief_of(replace(COUNTED, properties=Properties(species={"Angelfish": SpeciesFacts(target=True)})))
    species = [part for part in report.parts if isinstance(part, Table)][1]
    rows = {row[0]: [str(cell) for cell in row[2:]] for row in species.rows}
    assert list(rows)[:2] == ["★ Angelfish", "Grouper"] and "Eel" not in rows
    # 80 × 0.85ⁿ on 250 m², over the first five years and the last three.
    assert rows["Grouper"][:3] == ["2,376", "453", "Has fallen steeply"] and rows["Grouper"][3].startswith("−80% (")
    assert rows["Bream"][2].endswith("lately up")
    said = words_of(report.parts)
    assert "cannot be judged yet" in said and "For advice on Angelfish, give the maximum length" in said


@pytest.mark.parametrize(
    ("transects", "says"),
    [(reef()[:4], "In 2000 divers saw 4 species"), (reef(length=None), "needs the fish's lengths"), ([{}], "No fish")],
)
def test_thin_counts_still_give_a_brief(transects, says):
    assert says in words_of(brief_of(Contents(survey_of(*transects))).parts)
