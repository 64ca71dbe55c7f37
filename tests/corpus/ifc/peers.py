"""What IfcOpenShell and ifctester say of models, as a line of JSON for each.

usage: peers.py elements MODEL...
       peers.py ids FOLDER MODEL...
"""
import json
import pathlib
import sys
from typing import Any

import ifcopenshell
import ifcopenshell.util.element as util


def plain(value: Any) -> Any:
    """A bounded, table or complex property comes as a dictionary; only that it is there is compared."""
    if isinstance(value, (list, tuple)):
        return [plain(element) for element in value]
    if isinstance(value, ifcopenshell.entity_instance):
        return f"#{value.id()}" if value.id() else plain(value[0])
    return "other" if isinstance(value, dict) else value


def describe(element: Any) -> dict[str, Any]:
    sets = util.get_psets(element).items()
    container, kind = util.get_container(element), util.get_type(element)
    return {
        "properties": {f"{name}.{key}": plain(value) for name, members in sets for key, value in members.items() if key != "id"},
        "materials": sorted({material.id() for material in util.get_materials(element) if material}),
        "container": container and container.id(),
        "type": kind and kind.id(),
    }


def elements(path: str) -> dict[int, Any] | None:
    try:
        model = ifcopenshell.open(path)
    except (ifcopenshell.Error, OSError):
        return None
    return {element.id(): describe(element) for element in model.by_type("IfcProduct")}


def verdicts(folder: str, path: str) -> dict[str, Any]:
    from ifctester import ids

    model, found = ifcopenshell.open(path), dict[str, Any]()
    for file in sorted(pathlib.Path(folder).glob("*.ids")):
        try:
            requirements = ids.open(str(file))
        except ids.IdsXmlValidationError:
            found[file.name] = None
            continue
        requirements.validate(model)
        found[file.name] = [
            [bool(one.status), len(one.applicable_entities), sorted(failed.id() for failed in one.failed_entities)]
            for one in requirements.specifications
        ]
    return found


if __name__ == "__main__":
    job, *paths = sys.argv[1:]
    for model_path in paths[job == "ids" :]:
        print(json.dumps(verdicts(paths[0], model_path) if job == "ids" else elements(model_path)))
