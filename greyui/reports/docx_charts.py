"""A native Word chart. Its XML is the same as Excel's, so it is taken from its own workbook."""

import io
import zipfile
from typing import Any
from xml.sax.saxutils import quoteattr

from docx.opc.constants import CONTENT_TYPE, RELATIONSHIP_TYPE
from docx.opc.oxml import serialize_part_xml
from docx.opc.packuri import PackURI
from docx.opc.part import Part
from docx.oxml import parse_xml
from docx.oxml.ns import nsmap, qn
from docx.shared import Pt

from greyui.reports.docx_styles import CHINESE_FONT, LATIN_FONT, element
from greyui.reports.figures import Drawing
from greyui.reports.native_charts import with_data
from greyui.reports.paper import TEXT_WIDTH
from greyui.reports.sheets import new_book

_HEIGHT, _BAR_HEIGHT, _BARS_MARGIN, _LEGEND_ROW = 195, 16, 62, 13  # points


def inline_chart(document: Any, drawing: Drawing, number: int, description: str) -> str:
    """Add the chart and its data to the package, and return the run that shows it."""
    data, package = _workbook(drawing), document.part.package
    name = PackURI(f"/word/embeddings/Microsoft_Excel_Sheet{number}.xlsx")
    embedded = Part(name, CONTENT_TYPE.SML_SHEET, data, package)
    name = PackURI(f"/word/charts/chart{number}.xml")
    chart = Part(name, CONTENT_TYPE.DML_CHART, _chart_xml(data, "rId1"), package)
    chart.load_rel(RELATIONSHIP_TYPE.PACKAGE, embedded, "rId1")
    link = document.part.relate_to(chart, RELATIONSHIP_TYPE.CHART)
    return (
        '<w:r><w:drawing><wp:inline distT="0" distB="0" distL="0" distR="0">'
        f'<wp:extent cx="{Pt(TEXT_WIDTH - 24)}" cy="{Pt(_height(drawing))}"/>'
        f'<wp:docPr id="{number}" name="Chart {number}" descr={quoteattr(description)}/>'
        f'<a:graphic><a:graphicData uri="{nsmap["c"]}"><c:chart r:id="{link}"/></a:graphicData>'
        "</a:graphic></wp:inline></w:drawing></w:r>"
    )


def _height(drawing: Drawing) -> int:
    if drawing.horizontal:
        return _BARS_MARGIN + _BAR_HEIGHT * len(drawing.categories or ())
    return _HEIGHT + _LEGEND_ROW * (sum(series.in_legend for series in drawing.series) // 3)


def _workbook(drawing: Drawing) -> bytes:
    file = io.BytesIO()
    with new_book(file) as book:
        sheet = book.add_worksheet()
        chart, free = with_data(book, sheet, 0, drawing, LATIN_FONT)
        sheet.insert_chart(1, free + 1, chart)
    return file.getvalue()


def _chart_xml(workbook: bytes, link: str) -> bytes:
    with zipfile.ZipFile(io.BytesIO(workbook)) as archive:
        space = parse_xml(archive.read("xl/charts/chart1.xml"))
    for latin in list(space.iter(qn("a:latin"))):
        latin.addnext(element(f'<a:ea typeface="{CHINESE_FONT}"/>'))
    data = f'<c:externalData r:id="{link}"><c:autoUpdate val="0"/></c:externalData>'
    space.replace(space.find(qn("c:printSettings")), element(data))
    return serialize_part_xml(space)
