"""The settings of the matrix explorer, and its examples."""

from typing import Annotated, Any, Self

import numpy as np
from pydantic import Field, model_validator

from core.analyses.example_values import Example, OwnValues
from core.analyses.management.shared import RUNS, TOO_MUCH_WORK, Horizon, Matrix, Name, check_square, wrong_length
from core.assessment.settings import Seed, Share, refuse
from core.base.messages import Text, msg
from core.base.settings import About, Settings
from core.methods.arrays import Floats
from core.methods.matrix.eigen import Mask, likely_births, reaches
from core.methods.matrix.environment import Environment

MOST_STAGES, MOST_MATRICES, MOST_RATE = 100, 50, 1e12
MOST_PATHS = 5000
ROUNDING = 0.0101  # lets three shares of 0.33 pass
Multiplier = Annotated[float, Field(ge=0, le=100)]
# Invented rates for a grouper, with fewer recruits in warm years.
_COOL, _WARM = ((0.3, 0, 2.1), (0.25, 0.45, 0), (0, 0.2, 0.74)), ((0.25, 0, 0.6), (0.2, 0.45, 0), (0, 0.18, 0.7))
EXAMPLES: dict[str, dict[str, Any]] = {
    "grouper": {"matrices": (_COOL,)},
    "grouper-enso": {"matrices": (_COOL, _WARM), "matrix_names": ("La Niña", "El Niño"), "probabilities": (0.55, 0.45)},
}
EXAMPLE_VALUES = [Example(msg("An invented grouper"), {"matrices": (each,)}) for each in (_COOL, _WARM)]


class MatrixSettings(Settings):
    matrices: Annotated[
        tuple[Matrix, ...],
        Field(max_length=MOST_MATRICES),
        About(
            msg("Matrices"),
            msg("Each cell is what one fish of its column's stage adds to its row's stage in a year."),
            flag="--matrix",
            placeholder="JSON",
        ),
    ]
    matrix_names: Annotated[
        tuple[Name, ...],
        About(msg("Name of the matrix"), msg("What the matrix stands for."), None, "--matrix-name", "NAME"),
    ] = ()
    stage_names: Annotated[
        tuple[Name, ...], About(msg("Stages"), msg("The stages' names, in order."), None, "--stage-name", "NAME")
    ] = ()
    birth_cells: Annotated[
        tuple[tuple[int, ...], ...] | None,
        About(
            msg("Births"),
            msg("The cells that are births, not survival. Otherwise, those that add to an earlier stage."),
            flag="--birth-cell",
            placeholder="[ROW,COLUMN]",
        ),
    ] = None

    probabilities: Annotated[
        tuple[Share, ...],
        About(msg("Share of years"), msg("How often each matrix comes. Otherwise, equally often."), placeholder="P"),
    ] = ()
    last_matrix_share: Annotated[
        float | None,
        Field(ge=0, le=1),
        About(
            msg("Share of years with the last matrix"),
            msg("Replaces that matrix's share. The others keep their proportions."),
            placeholder="P",
        ),
    ] = None
    persistence: Annotated[
        float,
        Field(ge=0, le=0.99),
        About(
            msg("Persistence"),
            msg("The correlation between one year and the next. At 0, years are independent."),
            share=False,
        ),
    ] = 0
    transitions: Annotated[
        Matrix,
        About(
            msg("Markov chain"),
            msg("Each row gives the chances of every matrix in the year after that row's matrix, and adds up to 1."),
            flag="--transition-row",
            placeholder="JSON",
        ),
    ] = ()

    fertility_multiplier: Annotated[Multiplier, About(msg("Births ×"), msg("Multiplies all births."))] = 1
    juvenile_survival_multiplier: Annotated[
        Multiplier, About(msg("Juvenile survival ×"), msg("Multiplies survival in the stages before breeding."))
    ] = 1
    adult_survival_multiplier: Annotated[
        Multiplier, About(msg("Adult survival ×"), msg("Multiplies survival from the first stage that breeds."))
    ] = 1

    start: Annotated[
        tuple[Annotated[float, Field(ge=0, le=1e12)], ...],
        About(msg("Fish at the start"), msg("One number for each stage. Otherwise, 1,000 in the stable shares.")),
    ] = ()
    horizon: Horizon = 30
    threshold_share: Annotated[
        Share,
        About(msg("Risk threshold"), msg("Risk is the chance of falling below this share of the starting number.")),
    ] = 0.1
    demographic_noise: Annotated[
        bool,
        About(msg("Follow whole fish"), msg("Each fish lives and breeds by chance, which matters when few are left.")),
    ] = False
    survival_sd: Annotated[
        float,
        Field(ge=0, le=0.5),
        About(msg("SD of survival"), msg("How much each stage's survival varies from year to year.")),
    ] = 0
    runs: Annotated[int, Field(ge=1, le=1_000_000), RUNS] = 1000
    simulated_years: Annotated[
        int,
        Field(ge=1000, le=500_000),
        About(msg("Simulated years"), msg("The length of the run of random years over which growth is averaged.")),
    ] = 50_000
    own_values: OwnValues = False
    seed: Seed = 1

    @property
    def stages(self) -> list[Text]:
        return [stage_name(self.stage_names, at) for at in range(len(self.matrices[0]))]

    @property
    def labels(self) -> list[Text]:
        return [matrix_name(self.matrix_names, at) for at in range(len(self.matrices))]

    @property
    def is_random(self) -> bool:
        return len(self.matrices) > 1 or self.demographic_noise or self.survival_sd > 0

    @property
    def followed_runs(self) -> int:
        """The runs whose paths are kept for the bands. Further runs sharpen only the risk, which needs no paths."""
        return self.runs if self.demographic_noise or self.survival_sd else min(self.runs, MOST_PATHS)

    def births(self) -> Mask:
        if self.birth_cells is None:
            return likely_births(np.array(self.matrices))
        births = np.zeros((len(self.matrices[0]),) * 2, bool)
        for row, column in self.birth_cells:
            births[row - 1, column - 1] = True
        return births

    def multiplied(self) -> Floats:
        """The matrices after the multipliers, as [matrix, row, column]."""
        matrices, births = np.array(self.matrices), self.births()
        breeds = (matrices * births).any(axis=(0, 1))
        adult = reaches(matrices.sum(axis=0) * ~births)[:, breeds].any(axis=1) if breeds.any() else ~breeds
        survival = np.where(adult, self.adult_survival_multiplier, self.juvenile_survival_multiplier)
        return matrices * np.where(births, self.fertility_multiplier, survival)

    def environment(self) -> Environment:
        if self.transitions:
            chain = np.array(self.transitions)
            return Environment(chain / chain.sum(axis=1, keepdims=True))
        shares = np.array(self.probabilities or [1.0] * len(self.matrices))
        if self.last_matrix_share is not None and len(shares) > 1:
            others = shares[:-1] if shares[:-1].any() else np.ones(len(shares) - 1)
            shares = np.append((1 - self.last_matrix_share) * others / others.sum(), self.last_matrix_share)
        return Environment.with_persistence(shares / shares.sum(), self.persistence)

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        sizes = [len(matrix) for matrix in self.matrices]
        if not sizes or not 0 < min(sizes) <= max(sizes) <= MOST_STAGES:
            raise refuse("matrices", msg("Give a matrix of 1 to {most} stages.", most=MOST_STAGES))
        for label, matrix in zip(self.labels, self.matrices, strict=True):
            check_square(matrix, label, "matrices", MOST_RATE)
        if len(set(sizes)) > 1:
            raise refuse("matrices", msg("The matrices must have the same number of stages, not {sizes}.", sizes=sizes))
        size, count = sizes[0], len(sizes)
        wanted = {
            "stage_names": size,
            "start": size,
            "matrix_names": count,
            "probabilities": count,
            "transitions": count,
        }
        for name, length in wanted.items():
            if (given := len(getattr(self, name))) not in (0, length):
                raise refuse(name, wrong_length(self.about(name).label, length, given))
        if any(len(cell) != 2 or not 1 <= min(cell) <= max(cell) <= size for cell in self.birth_cells or ()):
            raise refuse("birth_cells", msg("A birth cell is a row and a column, each from 1 to {most}.", most=size))
        if self.start and not (np.round(self.start) if self.demographic_noise else np.array(self.start)).any():
            raise refuse("start", msg("There must be some fish at the start."))
        self._check_years()
        work = self.followed_runs * (self.horizon + 10) * size * (size + 50)
        if self.is_random and max(work, self.runs * self.horizon * size**2 * count / 20) > 1e9:
            raise refuse("runs", TOO_MUCH_WORK)
        return self

    def _check_years(self) -> None:
        if self.transitions:
            if self.probabilities or self.persistence or self.last_matrix_share is not None:
                raise refuse("transitions", msg("Give a Markov chain or shares of years, not both."))
            check_square(self.transitions, self.about("transitions").label, "transitions", 1)
        for name, rows in (("probabilities", [self.probabilities]), ("transitions", self.transitions)):
            for shares in filter(None, rows):
                if abs(sum(shares) - 1) > ROUNDING:
                    message = msg(
                        "The chances {shares:.1%} add up to {total:.1%}, not 100%.", shares=shares, total=sum(shares)
                    )
                    raise refuse(name, message)
        if self.transitions and not reaches(np.array(self.transitions)).all(axis=0).any():
            message = msg("In this Markov chain some matrices never lead to the others, so the future has no one λs.")
            raise refuse("transitions", message)


def stage_name(names: tuple[str, ...], at: int) -> Text:
    return names[at] if at < len(names) and names[at] else msg("Stage {n}", n=at + 1)


def matrix_name(names: tuple[str, ...], at: int) -> Text:
    return names[at] if at < len(names) and names[at] else msg("Matrix {n}", n=at + 1)
