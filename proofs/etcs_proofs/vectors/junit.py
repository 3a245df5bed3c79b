"""A check's results as JUnit XML."""

import re
from collections.abc import Sequence
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from etcs_proofs.vectors.checking import Report, Result


def _text(text: str) -> str:
    """XML cannot hold these characters, even as references."""
    return re.sub(r"[\x00-\x1f\x7f\ud800-\udfff\ufffe\uffff]", lambda match: f"\\x{ord(match[0]):02x}", text)


def _totals(name: str, results: Sequence[Result]) -> dict[str, str]:
    return {
        "name": _text(name),
        "tests": str(len(results)),
        "failures": str(sum(result.status == "failed" for result in results)),
        "errors": "0",
        "skipped": str(sum(result.status == "skipped" for result in results)),
        "time": f"{sum(result.seconds for result in results):.3f}",
    }


def junit(report: Report) -> bytes:
    """A `testsuite` for each suite, and a `testcase` for each vector."""
    root = Element("testsuites", _totals(report.implementation or "etcs vectors", report.results))
    for name in dict.fromkeys(result.suite for result in report.results):
        results = [result for result in report.results if result.suite == name]
        suite = SubElement(root, "testsuite", _totals(name, results))
        for result in results:
            case = SubElement(
                suite, "testcase", classname=name, name=_text(result.id), time=str(result.seconds)
            )
            if result.status == "skipped":
                SubElement(case, "skipped", message=_text(result.reason))
            elif result.status == "failed":
                lines = [result.reason, *result.background()]
                SubElement(case, "failure", message=_text(result.reason)).text = "\n".join(map(_text, lines))
    indent(root)
    return bytes(tostring(root, encoding="utf-8", xml_declaration=True)) + b"\n"
