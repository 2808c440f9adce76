"""The brief's advice, for the species whose lengths and life history tell how hard they are fished."""

from collections.abc import Iterator

from core.analyses.counts.screen.result import ScreenResult
from core.answers import wording
from core.answers.species import assess_species
from core.base.messages import Text, first_few, msg, sentences
from core.base.progress import Progress
from core.project.contents import Contents
from core.report.outline import Part, Words

MOST_ADVISED = 3


def what_would_help(contents: Contents, reef: ScreenResult, progress: Progress) -> Iterator[Part]:
    """The words of each species' own page: the park's targets first, and then the commonest."""
    targets = contents.properties.targets
    judged = sorted(
        (each for each in reef.overall if each.fishing),
        key=lambda each: (each.species not in targets, -each.history.sightings),
    )
    for each in judged[:MOST_ADVISED]:
        said = _said_of(contents, each.species, progress)
        yield Words(msg("{name}: {text}", name=each.species, text=said), "bullet")
    if others := first_few((each.species for each in judged[MOST_ADVISED:]), 4):
        yield Words(msg("The species' own pages also have advice for {names}.", names=others), "small")
    if "biomass" not in reef.community:
        yield Words(msg("Advice on fishing needs the fish's lengths. Have divers record them at the next survey."))
    elif lacking := first_few(sorted(set(targets) - {each.species for each in judged}), 4):
        yield Words(msg("For advice on {names}, give the maximum length on the species' page.", names=lacking))
    elif not judged:
        message = msg(
            "No advice can be given yet. Star the species that are fished here, and give the maximum length of each "
            "on its page: its lengths then show how hard it is fished, and what size limit or cut in catch would help."
        )
        yield Words(message)


def doubts(reef: ScreenResult) -> Iterator[Text]:
    if any(each.fishing for each in reef.overall):
        yield msg("Advice rests on the lengths that divers see, and assumes that the rules would be kept.")


def _said_of(contents: Contents, species: str, progress: Progress) -> Text:
    found = assess_species(contents, species, progress=progress, needed=("spawning", "actions"))
    fishing, advice = wording.fishing(found), wording.advice(found)
    said = [fishing.sentence or fishing.text] if fishing else []
    return sentences("", *said, advice.text if advice else "")
