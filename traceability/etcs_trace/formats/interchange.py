"""The report as ReqIF, for requirements tools. Identifiers are stable, so a second import is an update."""

from collections import defaultdict
from collections.abc import Mapping
from datetime import UTC, datetime

from reqif.models.reqif_core_content import ReqIFCoreContent
from reqif.models.reqif_data_type import (
    ReqIFDataTypeDefinitionEnumeration,
    ReqIFDataTypeDefinitionString,
    ReqIFEnumValue,
)
from reqif.models.reqif_req_if_content import ReqIFReqIFContent
from reqif.models.reqif_reqif_header import ReqIFReqIFHeader
from reqif.models.reqif_spec_hierarchy import ReqIFSpecHierarchy
from reqif.models.reqif_spec_object import ReqIFSpecObject, SpecObjectAttribute
from reqif.models.reqif_spec_object_type import ReqIFSpecObjectType, SpecAttributeDefinition
from reqif.models.reqif_specification import ReqIFSpecification
from reqif.models.reqif_specification_type import ReqIFSpecificationType
from reqif.models.reqif_types import SpecObjectAttributeType
from reqif.reqif_bundle import ReqIFBundle
from reqif.unparser import ReqIFUnparser

from etcs_trace.formats.columns import COLUMNS, MAX_LENGTH, row, stamp
from etcs_trace.report import Report
from etcs_trace.status import Status

_NAMESPACE = "http://www.omg.org/spec/ReqIF/20110401/reqif.xsd"
_STANDARD_NAMES = {"id": "ReqIF.ForeignID", "text": "ReqIF.Text"}
_STRING, _ENUMERATION = SpecObjectAttributeType.STRING, SpecObjectAttributeType.ENUMERATION


def _identifier(*parts: str) -> str:
    return "-".join(("etcs", *parts)).replace(":", "-")


def _data_types(time: str) -> list[object]:
    statuses = [
        ReqIFEnumValue(_identifier("status", s), str(s.rank), last_change=time, other_content="", long_name=s)
        for s in Status
    ]
    return [
        ReqIFDataTypeDefinitionString(
            _identifier("string"), last_change=time, long_name="Text", max_length=str(MAX_LENGTH)
        ),
        ReqIFDataTypeDefinitionEnumeration(
            _identifier("statuses"), last_change=time, long_name="Status", values=statuses
        ),
    ]


def _definition(column: str, time: str) -> SpecAttributeDefinition:
    is_status = column == "status"
    return SpecAttributeDefinition(
        _ENUMERATION if is_status else _STRING,
        _identifier("attribute", column),
        _identifier("statuses" if is_status else "string"),
        last_change=time,
        long_name=_STANDARD_NAMES.get(column, column.capitalize()),
        multi_valued=False if is_status else None,
    )


def _object(cells: dict[str, str], time: str) -> ReqIFSpecObject:
    attributes = [
        SpecObjectAttribute(_ENUMERATION, _identifier("attribute", column), [_identifier("status", cell)])
        if column == "status"
        else SpecObjectAttribute(_STRING, _identifier("attribute", column), cell)
        for column, cell in cells.items()
        if cell
    ]
    identifier = _identifier("clause", cells["id"])
    return ReqIFSpecObject(identifier, attributes, _identifier("clause"), None, time, long_name=cells["id"])


def _specification(document: str, objects: list[ReqIFSpecObject], time: str) -> ReqIFSpecification:
    children = [
        ReqIFSpecHierarchy(
            identifier=f"{each.identifier}-place", spec_object=each.identifier, level=1, last_change=time
        )
        for each in objects
    ]
    return ReqIFSpecification(
        _identifier("document", document),
        last_change=time,
        long_name=document,
        specification_type=_identifier("document"),
        children=children,
    )


def to_reqif(report: Report, texts: Mapping[str, str]) -> str:
    """One specification for each document, with an object for each clause."""
    time = datetime.now(UTC).isoformat(timespec="seconds")
    by_document = defaultdict(list)
    for entry in report.entries():
        cells = row(entry, report, texts)
        by_document[cells["document"]].append(_object(cells, time))
    definitions = [_definition(column, time) for column in COLUMNS]
    content = ReqIFReqIFContent(
        data_types=_data_types(time),
        spec_types=[
            ReqIFSpecObjectType(_identifier("clause"), None, time, "Clause", definitions),
            ReqIFSpecificationType(_identifier("document"), None, time, "Document"),
        ],
        spec_objects=[each for objects in by_document.values() for each in objects],
        specifications=[_specification(name, objects, time) for name, objects in by_document.items()],
    )
    bundle = ReqIFBundle.create_empty(_NAMESPACE, None)
    bundle.core_content = ReqIFCoreContent(content)
    bundle.req_if_header = ReqIFReqIFHeader(
        identifier=_identifier("report"),
        creation_time=time,
        req_if_tool_id="etcs-spec",
        req_if_version="1.0",
        source_tool_id="etcs-spec",
        title=f"Traceability of {stamp(report)}",
    )
    return str(ReqIFUnparser.unparse(bundle))
