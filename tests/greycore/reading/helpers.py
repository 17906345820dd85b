"""Writing small workbooks, and reading a table as plain values."""

import io
import math
import zipfile
from xml.sax.saxutils import escape

import openpyxl
import xlwt


def contents(table):
    series = {
        name: [None if math.isnan(value) else value for value in column]
        for name, column in table.frame.items()
    }
    return [str(period) for period in table.frame.index], series


def saved(workbook):
    file = io.BytesIO()
    workbook.save(file)
    return file.getvalue()


def zipped(parts):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
    return file.getvalue()


def unzipped(data):
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def filled(rows):
    return [(r, c, cell) for r, row in enumerate(rows) for c, cell in enumerate(row) if cell != ""]


def xlsx(rows, extra=()):
    workbook = openpyxl.Workbook()
    for row, column, cell in [*filled(rows), *extra]:
        workbook.active.cell(row + 1, column + 1, cell)
    return saved(workbook)


def xls(rows, extra=()):
    workbook = xlwt.Workbook()
    sheet = workbook.add_sheet("Sheet")
    for row, column, cell in [*filled(rows), *extra]:
        sheet.write(row, column, cell)
    return saved(workbook)


def _marked_up(rows, row_tag, text_cell, number_cell):
    def cell(value):
        return (text_cell if isinstance(value, str) else number_cell).format(escape(str(value)))

    return "".join(f"<{row_tag}>{''.join(map(cell, row))}</{row_tag}>" for row in rows)


def ods(rows, more_xml=""):
    body = _marked_up(
        rows,
        "table:table-row",
        "<table:table-cell><text:p>{}</text:p></table:table-cell>",
        '<table:table-cell office:value-type="float" office:value="{}"/>',
    )
    content = (
        '<office:document-content><office:spreadsheet><table:table table:name="Sheet">'
        f"{body}{more_xml}</table:table></office:spreadsheet></office:document-content>"
    )
    return zipped({"content.xml": content})


def html(rows):
    body = _marked_up(rows, "tr", "<td>{}</td>", "<td>{}</td>")
    return f"<html><body><table>{body}</table></body></html>".encode()


def spreadsheet_xml(rows):
    cell = '<Cell><Data ss:Type="%s">{}</Data></Cell>'
    body = _marked_up(rows, "Row", cell % "String", cell % "Number")
    sheet = f'<Worksheet ss:Name="Sheet"><Table>{body}</Table></Worksheet>'
    return f'<?xml version="1.0"?><Workbook>{sheet}</Workbook>'.encode()


WORKBOOKS = (xlsx, xls, ods, html, spreadsheet_xml)
