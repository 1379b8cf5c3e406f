"""The files that `plan` writes for other tools, read by those tools."""

import csv
import json
import shutil
import subprocess
from datetime import datetime

import openpyxl
import pytest
from field_cases import ODD_NAMES, write_odd_names
from openpyxl.utils.escape import unescape

FILES = {"--page": "plan.html", "--geojson": "plan.geojson", "--workbook": "plan.xlsx"}


def test_the_workbook_has_a_sheet_for_each_crew(plan, village):
    path = village[0] / "plan.xlsx"
    (village[0] / "crews.csv").write_text("id\nNorth\nSouth\n")
    plan(*village, "--roster", village[0] / "crews.csv", "--pin=m=South", "--pin=c=South",
         "--group=town", "--now=2026-03-07T22:00", "--time-zone=America/Denver", "--workbook", path)
    book = openpyxl.load_workbook(path)
    assert book.sheetnames == ["North", "South", "Places", "Groups"]
    header, *rows = book["South"].values
    stops = [dict(zip(header, row)) for row in rows]
    assert [(stop["component"], stop["work, h"], stop["done"]) for stop in stops] == [
        ("m", 6, datetime(2026, 3, 8, 5)), ("c", 24, datetime(2026, 3, 9, 5))]
    assert stops[0]["why"].startswith("Brings back 600 customers")
    assert list(book["Places"].values)[2][:3] == ("school", 300, datetime(2026, 3, 8, 11))


def test_names_stay_text_in_the_workbook(plan, tmp_path):
    routes = plan(*write_odd_names(tmp_path), "--workbook", tmp_path / "plan.xlsx")["routes"]
    *sheets, places = openpyxl.load_workbook(tmp_path / "plan.xlsx")
    assert len({sheet.title.lower() for sheet in sheets}) == len(ODD_NAMES)
    for sheet, (crew, jobs) in zip(sheets, routes.items()):
        assert len(sheet.title) <= 31 and not set(sheet.title) & set("[]:*?/\\")
        assert [(unescape(row[0]), unescape(row[2])) for row in list(sheet.values)[1:]] == [
            (crew, job) for job in jobs]
    assert [(unescape(cell.value), cell.data_type) for cell in places["A"][1:]] == [
        (name, "s") for name in ODD_NAMES]


def test_gdal_reads_the_geojson(plan, village):
    if shutil.which("ogr2ogr") is None:
        pytest.skip("ogr2ogr is not installed")
    path, table = village[0] / "plan.geojson", village[0] / "features.csv"
    answer = plan(*village, "--crews=1", "--speed-kmh=30", "--now=2026-01-17", "--geojson", path)
    subprocess.run(["ogr2ogr", "-lco", "GEOMETRY=AS_WKT", table, path], check=True)
    with open(table) as file:
        features = {(row["feature"], row["name"]): row for row in csv.DictReader(file)}
    assert len(features) == 7
    assert features["route", "1"]["WKT"].replace(".0,", ",").replace(".0 ", " ").replace(
        ".0)", ")") == "LINESTRING (10 50,10.005 50,10 50.005,9.995 50)"
    for place in answer["restoration"]:
        assert float(features["place", place["id"]]["p90"]) == pytest.approx(place["p90"])


def test_names_stay_text_in_the_geojson(plan, tmp_path):
    plan(*write_odd_names(tmp_path), "--geojson", tmp_path / "plan.geojson")
    features = json.loads((tmp_path / "plan.geojson").read_text("utf-8"))["features"]
    assert [feature["properties"]["name"] for feature in features
            if feature["properties"]["feature"] == "place"] == ODD_NAMES


@pytest.mark.parametrize("flag", FILES)
def test_no_file_is_overwritten_unasked(gridmend, village, tmp_path, flag):
    out = tmp_path / "out"
    out.mkdir()
    (out / FILES[flag]).write_text("mine")
    flags = [*village, "--crews=1", *(f"{key}={out / name}" for key, name in FILES.items())]
    assert "exists already" in gridmend("plan", *flags, status=2).stderr
    assert [(path.name, path.read_text()) for path in out.iterdir()] == [(FILES[flag], "mine")]
    gridmend("plan", *flags, "--overwrite")
    assert sorted(path.name for path in out.iterdir()) == sorted(FILES.values())
    assert (out / FILES[flag]).read_bytes() != b"mine"


@pytest.mark.parametrize("flags, cause", [
    (["--page=damage.csv", "--overwrite"], "is an input"),
    (["--page=a", "--geojson=./a"], "two files"),
    (["--page=missing/plan.html"], "cannot be made"),
    (["--workbook=plan.ods"], "must end in .xlsx"),
])
def test_bad_outputs_are_refused(gridmend, village, tmp_path, flags, cause):
    before = {path: path.read_bytes() for path in tmp_path.iterdir()}
    assert cause in gridmend("plan", *village, "--crews=1", *flags, status=2, cwd=tmp_path).stderr
    assert {path: path.read_bytes() for path in tmp_path.iterdir()} == before


def test_files_are_written_when_nothing_is_damaged(gridmend, village, tmp_path):
    (tmp_path / "damage.csv").write_text("id,state\nm,repaired\n")
    gridmend("plan", *village, "--crews=2", *(f"{k}={name}" for k, name in FILES.items()),
             cwd=tmp_path)
    assert json.loads((tmp_path / "plan.geojson").read_text())["features"] == []
    assert openpyxl.load_workbook(tmp_path / "plan.xlsx")["Places"].max_row == 1
