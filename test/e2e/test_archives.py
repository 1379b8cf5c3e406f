"""Downloads as they come: zip, tar and gzip, and folders with one main file."""

import gzip
import os
import tarfile
import zipfile

import pytest

from files import (DAMAGE, LINKS, NODES, csv_text, figures, is_the_town, planned_days, write_town,
                   write_zip)

FEEDER = {
    "Feeder 7/Master.dss": "New Circuit.c bus1=s\nRedirect parts\\LINES.dss\n",
    "Feeder 7/Parts/Lines.dss": "New Line.sa s a\nNew Line.ab a b\n"
    "New Load.a bus1=a kw=30\nNew Load.b bus1=b kw=12\n",
    "Feeder 7/readme.txt": "From the planning office",
    "__MACOSX/Feeder 7/._Master.dss": "\0\5\26\7",
}
GRID = """<shakemap_grid>
<grid_specification lon_min="-122" lat_min="36" lon_max="-121" lat_max="38" nlon="2" nlat="2"/>
<grid_field index="1" name="LON" units="dd"/><grid_field index="2" name="LAT" units="dd"/>
<grid_field index="3" name="PGA" units="pctg"/>
<grid_data>\n-122 38 30\n-121 38 40\n-122 36 50\n-121 36 60\n</grid_data></shakemap_grid>"""


def test_a_feeder_is_found_in_its_zip_its_folder_and_its_tar(gridmend, tmp_path):
    archive = write_zip(tmp_path / "download.zip", FEEDER)
    zipfile.ZipFile(archive).extractall(tmp_path / "unpacked")
    with tarfile.open(tmp_path / "download.tar.gz", "w:gz") as tar:
        tar.add(tmp_path / "unpacked", "top")
    for path in (archive, archive / "Feeder 7/Master.dss", tmp_path / "unpacked", tar.name):
        assert is_the_town(figures(gridmend, path)), path


def test_any_table_may_be_gzipped(gridmend, tmp_path):
    for name, rows in dict(nodes=NODES, links=LINKS, damage=DAMAGE).items():
        (tmp_path / f"{name}.csv.gz").write_bytes(gzip.compress(csv_text(rows).encode()))
    assert planned_days(gridmend, tmp_path, tmp_path / "damage.csv.gz") == {"sa": 0.25, "ab": 0.125}


def test_a_shakemap_gives_the_same_damage_however_it_is_packed(gridmend, tmp_path):
    write_town(tmp_path)
    (tmp_path / "grid.xml").write_text(GRID)
    (tmp_path / "grid.xml.gz").write_bytes(gzip.compress(GRID.encode()))
    write_zip(tmp_path / "event.zip", {"download/grid.xml": GRID, "download/stationlist.xml": ""})
    study = tmp_path / "study.toml"
    study.write_text('scenarios = 200\n[network]\npath = "."\n[hazard]\nkind = "shakemap"\n')
    plain, *packed = (figures(gridmend, study, "--set", f"hazard.path={tmp_path / name}")["damaged"]
                      for name in ("grid.xml", "grid.xml.gz", "event.zip"))
    assert 0 < plain["mean"] < 3 and packed == [plain, plain]


def test_two_main_files_are_no_obvious_one(gridmend, tmp_path):
    circuit = "New Circuit.c bus1=s\n"
    archive = write_zip(tmp_path / "two.zip", {"a/Master.dss": circuit, "b/Master.dss": circuit})
    assert '("a/Master.dss", "b/Master.dss"); name one' in gridmend(
        "check", archive, status=2).stderr


@pytest.mark.parametrize("name", ["../escaped.csv", "town/../../escaped.csv", "..\\escaped.csv"])
def test_an_archive_cannot_write_outside_itself(gridmend, tmp_path, name):
    (tmp_path / "in").mkdir()
    archive = write_zip(tmp_path / "in/town.zip", {name: "x", **FEEDER})
    done = gridmend("check", archive, status=2, cwd=tmp_path / "in")
    assert "lies outside its folder" in done.stderr
    assert sorted(path.name for path in tmp_path.rglob("*")) == ["in", "town.zip"]


def test_a_link_in_an_archive_is_not_followed(gridmend, tmp_path):
    town = write_town(tmp_path / "town")
    os.replace(town / "nodes.csv", tmp_path / "private.csv")
    (town / "nodes.csv").symlink_to(tmp_path / "private.csv")
    with tarfile.open(tmp_path / "town.tar", "w") as tar:
        tar.add(town, "town")
    assert "no source" in gridmend("check", tar.name, status=2).stderr


def test_the_size_limits_hold_for_what_is_unpacked(gridmend, tmp_path):
    mebibyte = bytes(1 << 20)
    (tmp_path / "nodes.csv.gz").write_bytes(gzip.compress(mebibyte) * 257)
    refused = gridmend("check", tmp_path / "nodes.csv.gz", status=2).stderr
    assert "unpacked, it is larger than the limit of 256 MiB" in refused
    with zipfile.ZipFile(tmp_path / "many.zip", "w", zipfile.ZIP_DEFLATED, compresslevel=1) as many:
        for part in range(5):
            many.writestr(f"{part}.csv", mebibyte * 210)
    assert "limit of 1024 MiB" in gridmend("check", many.filename, status=2).stderr


@pytest.mark.parametrize("name", ["town.zip", "nodes.csv.gz"])
def test_a_cut_download_is_refused(gridmend, tmp_path, name):
    write_zip(tmp_path / "town.zip", FEEDER)
    (tmp_path / "nodes.csv.gz").write_bytes(gzip.compress(csv_text(NODES).encode()))
    path = tmp_path / name
    path.write_bytes(path.read_bytes()[:-30])
    assert "damaged or cut short" in gridmend("check", path, status=2).stderr
