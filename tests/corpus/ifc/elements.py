"""What IfcOpenShell and ifcdiff say of the models that elements.rs writes. Each answer is a line of JSON."""

import json
import math
import os
import re
import sys
from pathlib import Path
from typing import Any

import ifcopenshell
import ifcopenshell.geom
import ifcopenshell.util.element
import ifcopenshell.util.unit
from ifcdiff import IfcDiff


def open_model(path: str) -> Any:
    """Of IFC4X3 it has only the last edition, from which the others differ little."""
    text = Path(path).read_text(encoding="latin-1")
    renamed = re.sub(r"(FILE_SCHEMA\s*\(\s*\(\s*')IFC4X3\w*", r"\1IFC4X3_ADD2", text, count=1)
    return ifcopenshell.open(path) if renamed == text else ifcopenshell.file.from_string(renamed)


def box(element: Any) -> list[float] | None:
    """In metres and in the world's coordinates."""
    settings = ifcopenshell.geom.settings()
    settings.set("use-world-coords", True)
    try:
        shape = ifcopenshell.geom.create_shape(settings, element)
    except RuntimeError:
        return None
    points = shape.geometry.verts
    return [end(points[axis::3]) for end in (min, max) for axis in range(3)] if points else None


def to_si(unit: Any) -> float:
    if unit is None or unit.is_a("IfcMonetaryUnit") or unit.is_a("IfcContextDependentUnit"):
        return 1.0
    if unit.is_a("IfcDerivedUnit"):
        return float(math.prod(to_si(part.Unit) ** part.Exponent for part in unit.Elements))
    if unit.is_a("IfcConversionBasedUnit"):
        factor = unit.ConversionFactor
        return float(factor.ValueComponent.wrappedValue * to_si(factor.UnitComponent))
    power = {"SQUARE_METRE": 2, "CUBIC_METRE": 3}.get(unit.Name, 1)
    grams = 1e-3 if unit.Name == "GRAM" else 1.0
    return float(ifcopenshell.util.unit.get_prefix_multiplier(unit.Prefix) ** power * grams)


def properties(element: Any) -> dict[str, Any]:
    """With real numbers in SI units."""
    model = element.file
    found = {}
    for set_name, members in ifcopenshell.util.element.get_psets(element, verbose=True).items():
        for name, member in members.items():
            if not isinstance(member, dict):
                continue
            value = member["value"]
            numbers = value if isinstance(value, list) else [value]
            if numbers and all(isinstance(number, float) for number in numbers):
                unit = ifcopenshell.util.unit.get_property_unit(model.by_id(member["id"]), model)
                offset = 273.15 if getattr(unit, "Name", "") == "DEGREE_CELSIUS" else 0
                value = [number * to_si(unit) + offset for number in numbers]
            found[f"{set_name}.{name}"] = value if isinstance(value, float | int | str | list) else None
    return found


def describe(path: str, global_ids: list[str]) -> list[dict[str, Any]]:
    model = open_model(path)
    return [
        {
            "box": box(element),
            "properties": properties(element),
            "type": getattr(ifcopenshell.util.element.get_type(element), "Name", None),
            "materials": sorted(material.Name for material in ifcopenshell.util.element.get_materials(element)),
        }
        for element in map(model.by_guid, global_ids)
    ]


def is_renumbering(change: dict[str, Any]) -> bool:
    """ifcdiff takes the new instance number of a set for a changed property."""
    paths = getattr(change.get("properties_changed"), "affected_paths", None)
    return paths is not None and all(path.endswith("['id']") for path in paths)


def differ(old_path: str, new_path: str) -> dict[str, list[str]]:
    """ifcdiff compares containers and wholes as instances of two files, which always differ, so those are not asked for."""
    old = open_model(old_path)
    new = open_model(new_path)
    found = {}
    for aspect in ("attributes", "type", "property", "geometry"):
        diff = IfcDiff(old, new, [aspect])
        diff.diff()
        found[aspect] = sorted(key for key, change in diff.change_register.items() if not is_renumbering(change))
    return found | {"added": sorted(diff.added_elements), "removed": sorted(diff.deleted_elements)}


def main() -> None:
    # The libraries print too, also from C++.
    with os.fdopen(os.dup(1), "w") as answers:
        os.dup2(2, 1)
        for job, path, other in json.loads(sys.argv[1]):
            answer = describe(path, other) if job == "describe" else differ(path, other)
            print(json.dumps(answer, default=str), file=answers)


if __name__ == "__main__":
    main()
