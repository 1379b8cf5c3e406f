"""The page of `plan`, used in Chromium."""

import base64
import random
import shutil
import subprocess

import pytest
from field_cases import ODD_NAMES, read_table, write_odd_names, write_table

pytest.importorskip("selenium")
if not all(map(shutil.which, ["chromium", "chromedriver", "pdftotext"])):
    pytest.skip("Chromium, its driver or pdftotext is not installed", allow_module_level=True)

from browser import chromium, show_page  # noqa: E402
from selenium.webdriver import ActionChains, Keys  # noqa: E402
from selenium.webdriver.support.wait import WebDriverWait  # noqa: E402

CLOCK = ["--now=2026-03-07T22:00", "--time-zone=America/Los_Angeles"]


@pytest.fixture(scope="module")
def driver():
    with chromium() as started:
        yield started


@pytest.fixture
def page(driver, gridmend, tmp_path):
    """Plans, opens the page, and returns a finder of elements. No error may be logged."""

    def open_page(*flags, **size):
        gridmend("plan", *flags, "--page", tmp_path / "plan.html")
        show_page(driver, tmp_path / "plan.html", **size)
        return lambda selector: driver.find_element("css selector", selector)

    yield open_page
    assert driver.get_log("browser") == []


def spot_of(driver, node):
    return driver.execute_script("return map.projection()(map.points.nodes[arguments[0]])", node)


def is_drawn_lit(driver, node):
    x, y = spot_of(driver, node)
    red, *_ = driver.execute_script(
        "return [...map.pen.getImageData(arguments[0] + 2, arguments[1] + 2, 1, 1).data]", x, y)
    return red > 200


def test_a_place_is_found_with_its_time_in_the_plans_zone(page, village):
    find = page(*village, "--crews=1", *CLOCK)
    find("#search").send_keys("downt")
    assert find("#found").text.startswith("clinic") and "Mon 9 Mar 17:00" in find("#found").text
    find("#found button").click()
    assert "100 customers" in find("#picked").text
    find("#search").send_keys("x")
    assert find("#found").text == "Nothing has that name."


def test_the_slider_plays_the_recovery(page, driver, village):
    find = page(*village, "--crews=1")
    for steps, dark, lit in [(0, "1,000", 0), (2, "400", 1), (3, "100", 2), (5, "0", 3)]:
        find("#slider").send_keys(Keys.PAGE_UP * steps)
        assert f": {dark} customers dark" in find("#moment").text
        assert [is_drawn_lit(driver, node) for node in [1, 2, 3]] == [n < lit for n in range(3)]
    find("#play").click()
    WebDriverWait(driver, 60).until(lambda _: 0 < int(find("#slider").get_property("value")) < 1000)


def test_the_map_pans_zooms_and_picks(page, driver, village):
    find = page(*village, "--crews=1")
    if not driver.execute_script("return !!window.L"):
        pytest.skip("this build has no Leaflet")
    (left, _), (right, _) = spot_of(driver, 3), spot_of(driver, 1)
    find(".leaflet-control-zoom-out").click()
    x, y = spot_of(driver, 1)
    assert x - spot_of(driver, 3)[0] == pytest.approx((right - left) / 2)
    ActionChains(driver).click_and_hold(find("#map")).move_by_offset(-10, 0).move_by_offset(
        -100, 0).pause(0.3).release().perform()
    assert spot_of(driver, 1) == pytest.approx([x - 105, y], abs=6) and not find("#picked").text
    size = find("#map").size
    offset = int(x - 100 - size["width"] / 2), int(y - size["height"] / 2)
    ActionChains(driver).move_to_element_with_offset(find("#map"), *offset).click().perform()
    assert find("#picked").text.startswith("mill")


def test_a_job_says_what_it_brings_back_and_waits_for(page, village):
    write_table(village[0] / "links.csv", "id,from,to,kind", [
        (job, start, end, "distribution")
        for job, start, end in [("c", "sub", "clinic"), ("m", "clinic", "mill"),
                                ("s", "sub", "school")]])
    find = page(*village, "--crews=3")
    assert "Brings back 700 customers" in find("#sheets").get_property("textContent")
    assert "600 customers behind it. Power here waits for c." in find("#gantt").get_property(
        "textContent")


def test_each_crew_gets_a_sheet_of_paper(page, driver, village):
    page(*village, "--crews=2", "--pin=m=1", "--pin=s=2", "--pin=c=2", *CLOCK)
    pdf = base64.b64decode(driver.print_page())
    text = subprocess.run(["pdftotext", "-layout", "-", "-"], input=pdf, capture_output=True,
                          check=True).stdout.decode()
    first, second = (" ".join(sheet.split()) for sheet in text.split("\f")[-3:-1])
    assert first.startswith("Crew 1") and "1. m" in first and "Crew 2" not in first
    assert second.startswith("Crew 2") and "2. c" in second and "Mon 9 Mar 11:00" in second


def test_names_stay_text_and_fit_a_phone(page, driver, tmp_path):
    find = page(*write_odd_names(tmp_path), "--group=town", "--unit=<b>", width=360, height=740)
    assert driver.title == "Restoration plan" and "<b>" in find("#headline").text
    assert len(driver.find_elements("css selector", "script, img")) == 3
    for part in ["#groups", "#sheets", "#gantt", "#shown"]:
        assert all(name in find(part).get_property("textContent") for name in ODD_NAMES)
    find("#search").send_keys("</script")
    assert find("#found").text.startswith(ODD_NAMES[0])
    driver.execute_script("for (const one of document.querySelectorAll('details')) one.open = true")
    assert driver.execute_script("return document.documentElement.scrollWidth") == 360


def test_a_network_with_no_positions_is_laid_out(page, driver, village):
    (village[0] / "nodes.csv").write_text("id,source,demand\nsub,1,0\nmill,0,1\nschool,0,1\n"
                                          "clinic,0,1\nisland,0,0\n")
    size = page(*village, "--crews=1")("#map").size
    spots = {tuple(spot_of(driver, node)) for node in range(5)}
    assert len(spots) == 5
    assert all(0 < x < size["width"] and 0 < y < size["height"] for x, y in spots)


def test_a_page_with_no_damage_says_so(page, village):
    (village[0] / "damage.csv").write_text("id,state\nm,repaired\n")
    assert page(*village, "--crews=1")("#headline").text == "Nothing is damaged."


def test_a_large_feeder_makes_a_small_page(page, gridmend, data, tmp_path):
    feeder = tmp_path / "feeder"
    gridmend("import", data / "opendss/ieee8500/Master.dss", "-o", feeder, "--place-at=-121.6,37")
    lines = [row["id"] for row in read_table(feeder / "links.csv") if row["kind"]]
    write_table(tmp_path / "damage.csv", "id,state",
                [(line, "minor") for line in random.Random(1).sample(lines, 2000)])
    find = page(feeder, "--damage", tmp_path / "damage.csv", "--crews=100", "--speed-kmh=20",
                "--method=nearby")
    assert "2,000 left to repair" in find("#moment").text
    assert (tmp_path / "plan.html").stat().st_size < 5e6


def test_each_layer_of_a_town_has_its_times_and_can_be_shown_alone(page, driver, tmp_path):
    (tmp_path / "nodes.csv").write_text(
        "id,source,demand,layer,lon,lat\nsub,1,0,,10,50\nstreet,0,5,,10.01,50\n"
        "well,1,0,water,10,50.01\ntap,0,7,water,10.01,50.01\n")
    (tmp_path / "links.csv").write_text(
        "id,from,to,kind\nline,sub,street,distribution\nmain,well,tap,pipe\n")
    (tmp_path / "needs.csv").write_text("id,needs\nwell,street\n")
    (tmp_path / "damage.csv").write_text("id,hours\nline,6\nmain,12\n")
    find = page(tmp_path, "--damage", tmp_path / "damage.csv", "--law=fixed", "--crews=1", *CLOCK)
    rows = [row.text for row in driver.find_elements("css selector", "#layers tbody tr")]
    assert rows[0].startswith("power") and "Sun 8 Mar 05:00" in rows[0]
    assert rows[1].startswith("water") and "Sun 8 Mar 17:00" in rows[1]
    assert [option.text for option in driver.find_elements("css selector", "#layer option")] \
        == ["Power", "Water"]
    assert find("#layer").is_displayed()


def test_suspects_have_the_colour_of_their_chance(driver, page, village, tmp_path):
    (tmp_path / "damage.csv").write_text("id,hours,probability\nm,6,0.9\ns,12,0.03\nc,24,\n")
    find = page(*village, "--crews=1", "--scouts=1")
    assert "up to 5%" in find("#chances").text
    colours = driver.execute_script("""
        map.routes = [];
        map.day = -1;
        map.draw();
        return Object.fromEntries(map.suspects.map(job => {
            const [x, y] = map.projection()(map.points.jobs[job]);
            return [plan.jobs[job].id, [...map.pen.getImageData(x, y, 1, 1).data].slice(0, 3)];
        }))""")
    assert colours == {"m": [0x49, 0x00, 0x6a], "s": [0x9e, 0xbc, 0xda]}
