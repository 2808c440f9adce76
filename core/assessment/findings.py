"""What one life-history analysis hands on to the next."""

import hashlib
from typing import Any, Literal, TypeAlias

import numpy as np

from core.assessment.result import Result
from core.base.messages import Text
from core.base.model import Model
from core.methods.arrays import Floats
from core.methods.life_history.inference import Interval
from core.species.lengths import LengthKind

Topic: TypeAlias = Literal[
    "growth", "weight", "maturity", "sex_change", "natural_mortality", "total_mortality", "selectivity", "ages"
]
DRAWS = 200
# Notices of what can make fishing look lighter than it is, and heavier. No interval allows for them.
_EITHER_WAY = ("key-from-other-fish", "linf-open-ended", "m-from-growth", "rough-life-history")
FLATTERING = (
    "max-age-from-sample",
    "unfished-ages",
    "mixed-protection",
    "m-over-k-assumed",
    "census-is-no-catch",
    "rough-maturity",
    "rough-capture",
    *_EITHER_WAY,
)
ALARMING = ("gear-misses-large-fish", "lengths-say-little", *_EITHER_WAY)


class Finding(Model):
    topic: Topic
    group: str
    label: Text
    values: dict[str, float]  # by the names of the settings in which they could be typed instead
    draws: dict[str, tuple[float, ...]]  # of those that are uncertain; the same position is the same draw


class Origin(Model):
    """Where a number that an analysis used came from."""

    setting: str
    label: Text
    value: float
    interval: Interval | None
    source: Text


class LifeResult(Result):
    species: str
    length_kind: LengthKind | None = None
    offers_reproduction: bool = True  # as a next step, which needs fish with a sex or a maturity
    findings: tuple[Finding, ...] = ()
    origins: tuple[Origin, ...] = ()

    @property
    def may_flatter(self) -> bool:
        """Whether something makes fishing look lighter than it is. Good news is then never given as certain."""
        return any(notice.code in FLATTERING for notice in self.notices)

    @property
    def may_alarm(self) -> bool:
        """Whether something makes fishing look heavier than it is. Bad news is then never given as certain."""
        return any(notice.code in ALARMING for notice in self.notices)

    def token(self, finding: Finding) -> str:
        """Names a finding in a next step's settings: a result does not know its own number in the project."""
        return (
            "=" + hashlib.sha256((self.species + finding.model_dump_json(exclude={"label"})).encode()).hexdigest()[:16]
        )

    def onward(self, *topics: Topic) -> dict[str, Any]:
        """The settings with which a next step builds on this result."""
        first = {each.topic: each for each in reversed(self.findings) if each.topic in topics}
        return {"species": self.species or None} | {f"{topic}_from": self.token(each) for topic, each in first.items()}

    def shared_json(self) -> dict[str, Any]:
        origins = [
            {"setting": each.setting, "value": each.value, "interval": each.interval, "source": str(each.source)}
            for each in self.origins
        ]
        return {"species": self.species or None, "length_kind": self.length_kind, "sources": origins}


def finding(topic: Topic, group: str, label: Text, values: dict[str, float], **draws: Floats) -> Finding:
    kept = {name: tuple(np.resize(each, DRAWS).round(6).tolist()) for name, each in draws.items()}
    return Finding(topic=topic, group=group, label=label, values=values, draws=kept)
