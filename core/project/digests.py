"""Whole numbers that stand for what a row holds. Projects save them, so how they are made must never change.

A blank adds nothing to a digest, so a column added in a later release leaves them as they were.
"""

import hashlib
from collections.abc import Iterable
from typing import Any

import numpy as np
import pandas as pd

from core.surveys.samples import SAMPLE_COLUMNS
from core.surveys.survey import SITE_FACTS, TRANSECT_COLUMNS, TRANSECT_IDENTITY, Survey

NOTHING = 0  # the digest of what is blank or deleted
OF_THE_SITE = ["protection", *SITE_FACTS]
_OF_THE_DIVE = [name for name in TRANSECT_COLUMNS if name not in OF_THE_SITE]
_OF_A_COUNT = ["species", "length_cm", "length_min_cm", "length_max_cm", "area_m2"]
_NOT_COUNTED = -1


def digest_of(*parts: str | int) -> int:
    text = "\0".join(map(str, parts)).encode(errors="replace")
    return int.from_bytes(hashlib.blake2b(text, digest_size=8).digest(), signed=True, byteorder="big")


def row_digests(table: pd.DataFrame, columns: Iterable[str]) -> np.ndarray:
    total = np.zeros(len(table), np.int64)
    for name in columns:
        values = table[name].to_numpy()
        if values.dtype == object:
            codes, texts = pd.factorize(values)
            bits = np.array([digest_of(text) for text in texts], np.int64)[codes]
            is_blank = values == ""
        else:
            numbers = values.astype(float) + 0.0  # −0 is 0
            bits, is_blank = numbers.view(np.int64), np.isnan(numbers)
        total += np.where(is_blank, NOTHING, _mixed(bits ^ digest_of(name)))
    return _mixed(total)


def fish_digests(survey: Survey, ids: Any) -> np.ndarray:
    """For each of these transects, a digest of its fish, however their rows are split or ordered."""
    ids = pd.Index(ids)
    if ids.empty:
        return np.zeros(0, np.int64)
    # Narrowed first, since an edit asks for one transect among half a million rows.
    transect_of = survey.observations["transect_id"].to_numpy()
    near = np.flatnonzero((transect_of >= ids.min()) & (transect_of <= ids.max()))
    on = ids.get_indexer(transect_of[near])
    fish = survey.observations.iloc[near[on >= 0]]
    thousandths = np.round(1000 * np.nan_to_num(fish["count"].to_numpy(), nan=_NOT_COUNTED)).astype(np.int64)
    digests = np.zeros(len(ids), np.int64)
    np.add.at(digests, on[on >= 0], row_digests(fish, _OF_A_COUNT) * thousandths)
    return digests


def transect_digests(survey: Survey, ids: pd.Index) -> pd.DataFrame:
    """By transect: `digest`, of its dive and fish; `site_digest`, of what it says of its site; `key`; and `fish`."""
    rows, fish = survey.transects.loc[ids], fish_digests(survey, ids)
    digests = {
        "digest": row_digests(rows, _OF_THE_DIVE) + _mixed(fish),
        "site_digest": row_digests(rows, OF_THE_SITE),
        "key": row_digests(rows, TRANSECT_IDENTITY),
        "fish": fish,
    }
    return pd.DataFrame(digests, ids)


def sample_digests(samples: pd.DataFrame, ids: pd.Index) -> pd.DataFrame:
    """The same for sampled fish. One that is typed and still blank differs from one that is deleted."""
    digest = row_digests(samples.loc[ids], SAMPLE_COLUMNS) + 1
    return pd.DataFrame({"digest": digest, "site_digest": NOTHING, "key": digest, "fish": NOTHING}, ids)


def _mixed(values: np.ndarray) -> np.ndarray:
    """The last step of the SplitMix64 generator, which spreads each bit over all 64, and leaves 0 at 0."""
    bits = values.view(np.uint64)
    bits = (bits ^ (bits >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    bits = (bits ^ (bits >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return (bits ^ (bits >> np.uint64(31))).view(np.int64)
