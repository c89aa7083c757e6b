"""The report on a phone, in headless Chromium. Run it with `make test-browser`.

Screenshots are left in build/screenshots/.
"""

import os
import shutil
from pathlib import Path

import pytest

import forecastlib as fl

pytestmark = pytest.mark.browser

SCREENSHOTS = Path(__file__).resolve().parents[2] / "build" / "screenshots"
PHONE = 390
FIGURE_INCHES = 8
SMALLEST_POINTS = 8
IS_TOO_WIDE = "element => element.scrollWidth > element.clientWidth"


@pytest.fixture(scope="module")
def page(tmp_path_factory):
    from playwright.sync_api import sync_playwright

    executable = shutil.which(os.environ.get("CHROMIUM") or "chromium")
    if not executable:
        pytest.fail(
            "Chromium was not found. Put it on PATH, or set CHROMIUM to its path."
        )
    folder = tmp_path_factory.mktemp("report")
    y = fl.load("banyuwangi_rainfall").rename("Bunga US$ (%) - S$ (%)")
    fl.write_report(fl.compare(y, 12), folder)
    with sync_playwright() as playwright:
        flags = [
            "--disable-gpu",
            "--disable-background-networking",
            "--disable-component-update",
        ]
        chromium = playwright.chromium.launch(executable_path=executable, args=flags)
        phone = chromium.new_page(
            viewport={"width": PHONE, "height": 800}, has_touch=True
        )
        phone.goto((folder / "report.html").as_uri())
        yield phone
        chromium.close()


def test_the_page_and_its_equations_fit(page):
    page.screenshot(path=SCREENSHOTS / "report_phone.png", full_page=True)
    assert not page.locator("html").evaluate(IS_TOO_WIDE)
    equations = page.locator(".equation").all()
    assert len(equations) == 2
    assert not any(equation.evaluate(IS_TOO_WIDE) for equation in equations)


def test_a_tap_makes_a_figure_readable_and_another_puts_it_back(page):
    for figure in page.locator("figure").all():
        figure.locator(".picture").tap()
        width = figure.locator("img").bounding_box()["width"]
        assert SMALLEST_POINTS / 72 * width / FIGURE_INCHES >= 11  # pixels
        assert not page.locator("html").evaluate(IS_TOO_WIDE)
        figure.screenshot(path=SCREENSHOTS / "report_phone_enlarged.png")
        figure.locator(".picture").tap()
        assert figure.locator("img").bounding_box()["width"] < PHONE


def test_a_table_says_that_it_scrolls_only_if_it_does(page):
    shows_hint = "table => getComputedStyle(table, '::before').visibility == 'visible'"
    tables = page.locator(".table").all()
    too_wide = [table.evaluate(IS_TOO_WIDE) for table in tables]
    assert set(too_wide) == {True, False}
    assert [table.evaluate(shows_hint) for table in tables] == too_wide
