"""Holds the report formats against their published schemas, and reads them back with other people's readers.

Usage: report_readers.py EXPRESSC CORPUS
"""

import csv
import json
import os
import pathlib
import subprocess
import sys
import tempfile
import zipfile
from typing import Any

import bcf.v2.bcfxml
import jsonschema
import junitparser

XSDS = {".bcf": "markup.xsd", ".bcfv": "visinfo.xsd", ".version": "version.xsd"}
AWKWARD = """ISO-10303-21;HEADER;FILE_SCHEMA(('IFC4'));ENDSEC;DATA;
#1=IFCWALL('too <short>',$,'=T\\X\\FCr \\X\\01]]>",',$,$,$,$,$,.USERDEFINED.);
#2=IFCWAL();
ENDSEC;END-ISO-10303-21;"""

Json = dict[str, Any]


def failed_checks(reports: list[Json]) -> list[Json]:
    return [check for report in reports for check in report["checks"] if check["status"] == "fail"]


def check_bcf(folder: pathlib.Path, corpus: pathlib.Path, reports: list[Json]) -> None:
    with zipfile.ZipFile(folder / "r.bcf") as archive:
        archive.extractall(folder / "bcf")
    for suffix, xsd in XSDS.items():
        files = sorted((folder / "bcf").rglob(f"*{suffix}"))
        assert files
        schema = corpus / "reports/bcf-2.1" / xsd
        subprocess.run(["xmllint", "--nonet", "--noout", "--quiet", "--schema", schema, *files], check=True)
    project = bcf.v2.bcfxml.BcfXml.load(folder / "r.bcf")  # It closes the file when it is dropped.
    topics = project.topics.values()
    assert len(topics) == len(failed_checks(reports)) + sum("error" in report for report in reports)
    selected = {
        component.ifc_guid
        for topic in topics
        for viewpoint in topic.viewpoints.values()
        for component in viewpoint.visualization_info.components.selection.component
    }
    failures = [failure for check in failed_checks(reports) for failure in check["failed"]]
    assert selected == {element["global_id"] for failure in failures for element in failure["elements"]} - {"too <short>"}
    assert len(selected) > 10


def count_faults(reports: list[Json]) -> int:
    checks = [check for report in reports for check in report["checks"] if check["status"] in ("fail", "warning")]
    return sum(max(len(check["failed"]), 1) for check in checks)


def check_sarif(folder: pathlib.Path, corpus: pathlib.Path, reports: list[Json]) -> None:
    sarif = json.loads((folder / "r.sarif").read_text("utf-8"))
    jsonschema.validate(sarif, json.loads((corpus / "reports/sarif-schema-2.1.0.json").read_text("utf-8")))
    [run] = sarif["runs"]
    assert len(run["results"]) == count_faults(reports)
    assert {result["ruleId"] for result in run["results"]} == {rule["id"] for rule in run["tool"]["driver"]["rules"]}
    assert not run["invocations"][0]["executionSuccessful"]


def check_junit(folder: pathlib.Path, reports: list[Json]) -> None:
    suites = list(junitparser.JUnitXml.fromfile(str(folder / "r.xml")))
    results = [result for suite in suites for case in suite for result in case.result]
    assert len(suites) == len(reports)
    assert sum(isinstance(result, junitparser.Failure) for result in results) == len(failed_checks(reports))
    assert sum(isinstance(result, junitparser.Error) for result in results) == 1


def check_csv(folder: pathlib.Path, reports: list[Json]) -> None:
    with open(folder / "r.csv", encoding="utf-8-sig", newline="") as file:
        rows = list(csv.DictReader(file))
    assert len(rows) == count_faults(reports) + 1
    assert "'=Tür \x01]]>\"," in {row["Name"] for row in rows}


def main() -> None:
    expressc = pathlib.Path(sys.argv[1]).resolve()
    corpus = pathlib.Path(sys.argv[2]).resolve()
    with tempfile.TemporaryDirectory() as scratch:
        folder = pathlib.Path(scratch)
        (folder / "a & b.ifc").write_text(AWKWARD)
        models = [*map(str, sorted(corpus.glob("deliveries/[ar]*-2x3.ifc"))), f"{corpus}/models/exports/AC20-FZK-Haus.ifc"]
        models += ["a & b.ifc", "missing.ifc"]
        words = ["--validate", "--ids", f"{corpus}/ids/real/IDS_demo_BIM-basis-ILS.ids"]
        words += [f"--report=r.{extension}" for extension in ("bcf", "csv", "json", "sarif", "xml")]
        environment = os.environ | {"EXPRESS_SCHEMA_PATH": str(corpus / "schemas/ifc")}
        audit = subprocess.run([expressc, "audit", *models, *words], cwd=folder, env=environment, capture_output=True, check=False)
        assert audit.returncode == 2 and b"missing.ifc" in audit.stderr, audit.stderr
        reports = [json.loads(line) for line in (folder / "r.json").read_text("utf-8").splitlines()]
        check_bcf(folder, corpus, reports)
        check_sarif(folder, corpus, reports)
        check_junit(folder, reports)
        check_csv(folder, reports)
    print(f"{count_faults(reports)} faults of {len(reports)} models were read back in each format")


if __name__ == "__main__":
    main()
