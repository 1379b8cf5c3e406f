"""One small town, written in the formats that people keep: a source, then demands of 30 and 12."""

import csv
import io
import json
import zipfile
from xml.sax.saxutils import escape

import openpyxl

NODES = [
    ["id", "kind", "source", "demand", "lon", "lat"],
    ["s", "substation", 1, 0, -121.57, 37.0],
    ["a", None, 0, 30, -121.56, 37.0],
    ["b", None, 0, 12, -121.56, 37.01],
]
LINKS = [
    ["id", "from", "to", "kind"],
    ["sa", "s", "a", "distribution"],
    ["ab", "a", "b", "distribution"],
]
DAMAGE = [["id", "state", "hours"], ["sa", "major", 6], ["ab", "minor", 3]]


def csv_text(rows):
    text = io.StringIO()
    csv.writer(text).writerows(rows)
    return text.getvalue()


def write_town(folder):
    folder.mkdir(parents=True, exist_ok=True)
    for name, rows in dict(nodes=NODES, links=LINKS, damage=DAMAGE).items():
        (folder / f"{name}.csv").write_text(csv_text(rows))
    return folder


def write_zip(path, members):
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, contents in members.items():
            archive.writestr(name, contents)
    return path


def write_xlsx(path, sheets, touch_up=lambda book: None):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    touch_up(book)
    book.save(path)
    return path


def write_ods(path, sheets):
    """As LibreOffice does, it ends each row and sheet with a long run of empty cells."""

    def cell(value):
        if value is None:
            return "<table:table-cell/>"
        kind = "string" if isinstance(value, str) else f'float" office:value="{value}'
        return (f'<table:table-cell office:value-type="{kind}">'
                f"<text:p>{escape(str(value))}</text:p></table:table-cell>")

    def table(title, rows):
        rest = '<table:table-cell table:number-columns-repeated="16000"/></table:table-row>'
        body = "".join(f"<table:table-row>{''.join(map(cell, row))}{rest}" for row in rows)
        return (f'<table:table table:name="{title}">{body}'
                f'<table:table-row table:number-rows-repeated="1048000">{rest}</table:table>')

    tables = "".join(table(*sheet) for sheet in sheets.items())
    return write_zip(path, {
        "META-INF/manifest.xml": "<manifest/>",
        "content.xml": "<office:document-content><office:body><office:spreadsheet>"
        f"{tables}</office:spreadsheet></office:body></office:document-content>"})


def figures(gridmend, *arguments, **keywords):
    """What `check --json` says."""
    return json.loads(gridmend("check", "--json", *arguments, **keywords).stdout)


def is_the_town(found):
    return (found["demand"], found["connected_nodes"], found["loops"]) == (42, 3, 0)


def planned_days(gridmend, network, damage, *flags):
    done = gridmend("plan", network, "--damage", damage, "--crews", 1, "--json", *flags)
    return {one["id"]: one["days"] for one in json.loads(done.stdout)["components"]}
