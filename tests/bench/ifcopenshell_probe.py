"""IfcOpenShell's side of `cargo xtask bench`: does one job and prints its seconds and the instances.

usage: ifcopenshell_probe.py load|write|validate|properties|migrate MODEL [OUT]
"""
import os
import sys
import time

import ifcopenshell
import ifcopenshell.util.element
import ifcopenshell.util.schema
import ifcopenshell.validate


def main(job: str, path: str, out: str = "") -> None:
    start = time.perf_counter()
    model = ifcopenshell.open(path)
    work = 0
    if job == "properties":
        products = model.by_type("IfcProduct")
        start = time.perf_counter()
        # Each set has its number as one more entry.
        work = sum(len(members) - 1 for product in products for members in ifcopenshell.util.element.get_psets(product).values())
    elif job == "migrate":
        migrator, target = ifcopenshell.util.schema.Migrator(), ifcopenshell.file(schema="IFC4")
        for instance in model:
            migrator.migrate(instance, target)
        target.write(out)
    elif job == "write":
        start = time.perf_counter()
        model.write(out)
    elif job == "validate":
        log = ifcopenshell.validate.json_logger()
        ifcopenshell.validate.validate(model, log, express_rules=True)
        assert any(entry["type"].endswith("_rule") for entry in log.statements), "no rule was reported"
    seconds = time.perf_counter() - start
    print(seconds, work or len(model.entity_names()), flush=True)
    # Freeing the model is no part of any job.
    os._exit(0)


if __name__ == "__main__":
    main(*sys.argv[1:])
