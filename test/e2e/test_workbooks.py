"""Excel and OpenDocument workbooks, wherever a table is taken."""

from datetime import timedelta

import pytest

from files import (DAMAGE, LINKS, NODES, figures, is_the_town, planned_days, write_ods, write_town,
                   write_xlsx)


@pytest.fixture(params=["xlsx", "ods"])
def workbook(request, tmp_path):
    write = dict(xlsx=write_xlsx, ods=write_ods)[request.param]
    return lambda name, **sheets: write(tmp_path / f"{name}.{request.param}", sheets)


def test_one_workbook_holds_the_network_and_the_damage(gridmend, workbook, tmp_path):
    book = workbook("town", About=[["Drawn up in May"]], Buses=[["Feeder 7"], [], *NODES],
                    Lines=LINKS, Damage=DAMAGE)
    gridmend("import", book, "-o", tmp_path / "from book")
    gridmend("import", write_town(tmp_path / "plain"), "-o", tmp_path / "from csv")
    for name in ("nodes.csv", "links.csv"):
        assert (tmp_path / "from book" / name).read_text() == (
            tmp_path / "from csv" / name).read_text()
    assert planned_days(gridmend, book, book) == {"sa": 0.25, "ab": 0.125}


def test_sheets_with_no_telling_names_are_known_by_their_columns(gridmend, workbook):
    assert is_the_town(figures(gridmend, workbook("town", Sheet1=LINKS, Sheet2=NODES)))


def test_loads_may_have_their_own_sheet(gridmend, workbook):
    loads = [["Bus", "Peak (MW)"], ["a", 0.02], ["a", 0.01], ["b", 0.012], ["Total", 0.042]]
    book = workbook("town", Nodes=[row[:3] for row in NODES], Links=LINKS, Loads=loads)
    assert is_the_town(figures(gridmend, book))


def test_each_table_may_be_a_workbook(gridmend, workbook, tmp_path):
    workbook("nodes", Sheet1=NODES)
    workbook("links", Sheet1=LINKS)
    weights = workbook("vital", Sheet1=[["id", "weight"], ["b", 5]])
    places = workbook("places", Sheet1=[["id", "lon", "lat"], ["s", 8.5, 47.5]])
    out = tmp_path / "out"
    gridmend("import", tmp_path, "--weights", weights, "--coordinates", places, "-o", out)
    assert "b,,0,12,8.5,47.5,5" in (out / "nodes.csv").read_text()

    priority = workbook("first", Sheet1=[["id"], ["ab"], ["sa"]])
    days = planned_days(gridmend, tmp_path, workbook("found", Sheet1=DAMAGE),
                        "--method", "priority", "--priority", priority)
    assert list(days) == ["ab", "sa"]


def test_a_choice_of_sheets_is_the_users(gridmend, workbook, tmp_path):
    town = write_town(tmp_path / "town")
    book = workbook("log", Monday=DAMAGE, Tuesday=DAMAGE[:2])
    refused = gridmend("plan", town, "--damage", book, "--crews", 1, status=2).stderr
    assert '2 possible sheets ("Monday", "Tuesday")' in refused and "#Monday" in refused
    assert planned_days(gridmend, town, f"{book}#tuesday") == {"sa": 0.25}


def test_a_fault_names_the_sheet_and_its_row(gridmend, workbook):
    book = workbook("town", Nodes=NODES, Links=[["Feeder 7"], [], *LINKS, ["bc", "b", "c"]])
    assert f'{book}#Links:6: "to" is "c"' in gridmend("check", book, status=2).stderr


def test_a_cut_workbook_is_refused(gridmend, workbook):
    book = workbook("town", Nodes=NODES, Links=LINKS)
    book.write_bytes(book.read_bytes()[:-200])
    assert f"{book}: " in gridmend("check", book, status=2).stderr


def test_cells_are_read_as_excel_shows_them(gridmend, tmp_path):
    def touch_up(book):
        book["Damage"]["B2"].number_format = "[h]:mm"
        book["Damage"]["B3"].number_format = '0 "h"'
        book["Damage (old)"].sheet_state = "hidden"

    sheets = {"Damage": [["id", "Repair time"], ["sa", timedelta(hours=30)], ["ab", 3]],
              "Damage (old)": DAMAGE}
    book = write_xlsx(tmp_path / "log.xlsx", sheets, touch_up)
    assert planned_days(gridmend, write_town(tmp_path), book) == {"sa": 1.25, "ab": 0.125}


def test_a_formula_that_was_never_calculated_is_no_empty_cell(gridmend, tmp_path):
    nodes = [*NODES[:3], ["b", None, 0, "=6*2"]]
    book = write_xlsx(tmp_path / "town.xlsx", dict(Nodes=nodes, Links=LINKS))
    assert 'Nodes:4: "demand" is "=6*2"' in gridmend("check", book, status=2).stderr
