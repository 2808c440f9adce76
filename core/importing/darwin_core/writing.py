"""Writes a survey as a Darwin Core archive: events, with their occurrences and measurements."""

import csv
import io
import json
import zipfile
from collections.abc import Mapping
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pandas as pd

from core.base.files import replacing
from core.base.messages import Notice, msg, msg_n
from core.base.progress import Progress, Step
from core.base.settings import POSSIBLE_YEARS
from core.species.facts import SpeciesFacts
from core.surveys.survey import Survey

_TERMS, _OBIS = "http://rs.tdwg.org/dwc/terms/", "http://rs.iobis.org/obis/terms/"
_ROW_TYPES = {
    "event.txt": f"{_TERMS}Event",
    "occurrence.txt": f"{_TERMS}Occurrence",
    "extendedmeasurementorfact.txt": f"{_OBIS}ExtendedMeasurementOrFact",
}
# For what has no term: the column, its measurement's type, and its unit.
_OF_EVENTS = {
    "length_m": ("transect length", "m"),
    "width_m": ("belt width", "m"),
    "observer": ("observer", ""),
    "protection": ("protection", ""),
    "protected_since": ("protected since", ""),
    "pair": ("site pair", ""),
    "only_species": ("only species", ""),
}
_OF_FISH = {
    "length_cm": ("total length", "cm"),
    "length_min_cm": ("length min", "cm"),
    "length_max_cm": ("length max", "cm"),
    "area_m2": ("belt area", "m2"),
}


def write_archive(
    survey: Survey, species: Mapping[str, SpeciesFacts], path: Path, simulated: bool, progress: Progress
) -> list[Notice]:
    # Whoever reads an event with no occurrences takes it for a zero.
    transects = survey.transects[survey.transects["surveyed"]]
    fish = survey.observations[survey.observations["transect_id"].isin(transects.index)]
    title = f"{path.stem} (simulated counts)" if simulated else path.stem
    tables = [_events(transects, title), _occurrences(fish, species), _measurements(transects, fish)]
    done, total = 0, sum(map(len, tables))
    with replacing(path) as draft, zipfile.ZipFile(draft, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, table in zip(_ROW_TYPES, tables, strict=True):
            with io.TextIOWrapper(archive.open(name, "w"), "utf-8", "replace", newline="") as file:
                writer = csv.writer(file, delimiter="\t", lineterminator="\n")
                writer.writerow(table.columns)
                for start in range(0, len(table), 5_000):
                    progress(Step(msg("Writing {file}", file=path.name), done + start, total))
                    writer.writerows(table.iloc[start : start + 5_000].to_numpy(object).tolist())
            done += len(table)
        archive.writestr("meta.xml", _description(tables))
        archive.writestr("eml.xml", _metadata(title))
    if not (left_out := len(survey.transects) - len(transects)):
        return []
    message = msg_n(
        "{n:,} transect that was not surveyed is left out, since it would be taken for a zero.",
        "{n:,} transects that were not surveyed are left out, since they would be taken for zeros.",
        left_out,
    )
    return [Notice("not-surveyed", message, "info")]


def _written(values: pd.Series) -> pd.Series:
    if values.dtype == object:
        return values.str.replace("\r\n?", "\n", regex=True)
    texts = {value: repr(float(value)).removesuffix(".0") for value in values.dropna().unique()}
    return values.map(texts).astype(object).fillna("")


def _ids(kind: str, numbers: pd.Index | pd.Series) -> list[str]:
    return [f"{kind}-{number}" for number in numbers]


def _events(transects: pd.DataFrame, title: str) -> pd.DataFrame:
    def date(year: int, month: float, day: float) -> str:
        parts = [year] if np.isnan(month) else [year, month] if np.isnan(day) else [year, month, day]
        return "-".join(f"{int(part):02}" for part in parts) if POSSIBLE_YEARS[0] <= year <= POSSIBLE_YEARS[1] else ""

    terms = {
        "island": "population",
        "locality": "site",
        "habitat": "habitat",
        "fieldNumber": "transect",
        "minimumDepthInMeters": "depth_m",
        "maximumDepthInMeters": "depth_m",
        "decimalLatitude": "latitude",
        "decimalLongitude": "longitude",
        "sampleSizeValue": "area_m2",
        "eventRemarks": "notes",
    }
    return pd.DataFrame(
        {
            "eventID": _ids("transect", transects.index),
            "eventDate": [date(*each) for each in transects[["year", "month", "day"]].itertuples(index=False)],
            **{term: _written(transects[name]) for term, name in terms.items()},
            "sampleSizeUnit": np.where(transects["area_m2"].isna(), "", "square metre"),
            "samplingProtocol": "underwater visual census",
            "datasetName": title,
        },
        transects.index,
    )


def _occurrences(fish: pd.DataFrame, species: Mapping[str, SpeciesFacts]) -> pd.DataFrame:
    def properties(facts: SpeciesFacts) -> str:
        values: dict[str, object] = {"trophicGroup": facts.trophic_group} if facts.trophic_group else {}
        ratio = 1 if facts.weight_length == "total" else facts.length_ratio
        if facts.weight_a and facts.weight_b and ratio:
            values |= {"weightA": facts.weight_a * ratio**facts.weight_b, "weightB": facts.weight_b}
        return json.dumps(values, ensure_ascii=False) if values else ""

    counts, names = fish["count"], fish["species"]
    is_whole = (counts.dropna() % 1 == 0).all()
    return pd.DataFrame(
        {
            "eventID": _ids("transect", fish["transect_id"]),
            "occurrenceID": _ids("count", fish.index),
            "basisOfRecord": "HumanObservation",
            "scientificName": _written(names),
            "family": names.map({name: facts.family for name, facts in species.items()}).astype(object).fillna(""),
            "occurrenceStatus": np.select([counts > 0, counts == 0], ["present", "absent"], ""),
            **({"individualCount": _written(counts)} if is_whole else {}),
            "organismQuantity": _written(counts),
            "organismQuantityType": "individuals",
            "dynamicProperties": names.map({name: properties(each) for name, each in species.items()})
            .astype(object)
            .fillna(""),
        },
        fish.index,
    )


def _measurements(transects: pd.DataFrame, fish: pd.DataFrame) -> pd.DataFrame:
    parts = []
    for table, kinds in ((transects, _OF_EVENTS), (fish, _OF_FISH)):
        for name, (kind, unit) in kinds.items():
            values = _written(table[name])
            rows = table[values != ""]
            columns = {
                "eventID": _ids("transect", rows["transect_id"] if table is fish else rows.index),
                "occurrenceID": _ids("count", rows.index) if table is fish else "",
                "measurementType": kind,
                "measurementValue": values[values != ""],
                "measurementUnit": unit,
            }
            parts.append(pd.DataFrame(columns, rows.index))
    return pd.concat(parts)


def _description(tables: list[pd.DataFrame]) -> bytes:
    root = ElementTree.Element("archive", xmlns="http://rs.tdwg.org/dwc/text/", metadata="eml.xml")
    layout = {"encoding": "UTF-8", "fieldsTerminatedBy": "\\t", "linesTerminatedBy": "\\n", "fieldsEnclosedBy": '"'}
    for (name, row_type), table in zip(_ROW_TYPES.items(), tables, strict=True):
        is_core = table is tables[0]
        part = ElementTree.SubElement(
            root, "core" if is_core else "extension", layout, ignoreHeaderLines="1", rowType=row_type
        )
        ElementTree.SubElement(ElementTree.SubElement(part, "files"), "location").text = name
        ElementTree.SubElement(part, "id" if is_core else "coreid", index="0")
        for index, term in enumerate(table.columns):
            if index or is_core:
                ElementTree.SubElement(part, "field", index=str(index), term=f"{_TERMS}{term}")
    return _document(root)


def _metadata(title: str) -> bytes:
    """The least that names the data set. Its publisher adds the people, licence and methods."""
    namespace = {"xmlns:eml": "eml://ecoinformatics.org/eml-2.1.1"}
    root = ElementTree.Element("eml:eml", namespace, packageId=title, system="ReefPVA")
    ElementTree.SubElement(ElementTree.SubElement(root, "dataset"), "title").text = title
    return _document(root)


def _document(root: ElementTree.Element) -> bytes:
    ElementTree.indent(root)
    return bytes(ElementTree.tostring(root, "UTF-8", xml_declaration=True))
