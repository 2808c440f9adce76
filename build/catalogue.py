"""Keeps the translations in step with the source. Run in ReefPVA's environment: python build/catalogue.py [LANGUAGE]

It adds new strings to every .po file, drops those no longer used, and compiles the .mo files that ship. With a
language that has no catalogue yet, it starts one.
"""

import ast
import io
import re
import string
import sys
from collections.abc import Iterator
from pathlib import Path

from babel.messages import Catalog, mofile, pofile

ROOT = Path(__file__).resolve().parents[1]
FOLDER = ROOT / "resources" / "translations"
TEMPLATES = {"msg": 1, "tr": 1, "msg_n": 2}  # how many each call starts with


def template() -> Catalog:
    catalogue = Catalog()
    catalogue.add("English", auto_comments=["Not the word for English: this language's own name, for the menu."])
    for path in sorted(path for package in ("core", "reefpva_gui") for path in (ROOT / package).rglob("*.py")):
        place = path.relative_to(ROOT).as_posix()
        calls = [node for node in ast.walk(ast.parse(path.read_bytes())) if isinstance(node, ast.Call)]
        for call in sorted(calls, key=lambda call: (call.lineno, call.col_offset)):
            if isinstance(call.func, ast.Name) and call.func.id in TEMPLATES:
                forms = [each.value for each in call.args[: TEMPLATES[call.func.id]] if isinstance(each, ast.Constant)]
                if len(forms) == TEMPLATES[call.func.id]:
                    catalogue.add(tuple(map(str, forms)) if len(forms) > 1 else str(forms[0]), locations=[(place, 0)])
                elif path.name != "messages.py":
                    raise ValueError(f"{place}:{call.lineno}: a template must be a literal")
    return catalogue


def po_path(language: str) -> Path:
    return FOLDER / language / "LC_MESSAGES" / "reefpva.po"


def languages() -> list[str]:
    return sorted(path.parents[1].name for path in FOLDER.glob("*/LC_MESSAGES/reefpva.po"))


def read(language: str) -> Catalog:
    with po_path(language).open("rb") as file:
        return pofile.read_po(file)


def compiled(catalogue: Catalog) -> bytes:
    file = io.BytesIO()
    mofile.write_mo(file, catalogue)
    return file.getvalue()


def problems(catalogue: Catalog, wanted: Catalog) -> Iterator[str]:
    for message in (each for each in wanted if each.id):
        found = catalogue.get(_forms(message.id)[0])
        if found is None or found.fuzzy or found.id != message.id or not all(_forms(found.string)):
            yield f"missing: {message.id!r}"
            continue
        for source, text in zip(_forms(message.id), _forms(found.string), strict=False):
            if _placeholders(source) != _placeholders(text):
                yield f"placeholders differ: {source!r} and {text!r}"
    yield from (f"no longer used: {each.id!r}" for each in catalogue if each.id and _forms(each.id)[0] not in wanted)


def update(language: str, wanted: Catalog) -> Catalog:
    catalogue = (
        read(language) if po_path(language).exists() else Catalog(locale=language, project="ReefPVA", fuzzy=False)
    )
    catalogue.update(wanted, no_fuzzy_matching=True, update_creation_date=False)
    for message in catalogue:
        # Babel takes "5% a" for a printf placeholder.
        message.flags -= {"python-format"}
    return catalogue


def write(language: str, catalogue: Catalog) -> None:
    po_path(language).parent.mkdir(parents=True, exist_ok=True)
    with po_path(language).open("wb") as file:
        pofile.write_po(file, catalogue, width=120, ignore_obsolete=True, include_lineno=False)
    po_path(language).with_suffix(".mo").write_bytes(compiled(read(language)))


def _forms(text: object) -> list[str]:
    return [str(each or "") for each in text] if isinstance(text, tuple | list) else [str(text or "")]


def _placeholders(text: str) -> set[tuple[str | None, ...]] | None:
    try:
        fields = {(name, spec) for _, name, spec, _ in string.Formatter().parse(text) if name is not None}
    except ValueError:
        return None
    return {*fields, *((printf,) for printf in re.findall(r"%(?:\(\w+\))?[sr]\b", text))}


if __name__ == "__main__":
    strings, failed = template(), False
    for code in sorted({*languages(), *sys.argv[1:]}):
        write(code, update(code, strings))
        for problem in problems(read(code), strings):
            print(f"{code}: {problem}")
            failed = True
    sys.exit(failed)
