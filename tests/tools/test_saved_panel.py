"""The control panel in a notebook that was saved from JupyterLab and opened again. Run by `make test-browser`."""

import pytest
from test_browser import PATIENCE, SCREENSHOTS, browser, expect, lab, page, panel  # noqa: F401

pytestmark = pytest.mark.browser


def test_a_saved_panel_comes_back_as_one_picture(lab, page, expect, panel):  # noqa: F811
    pictures = page.locator(".jp-OutputArea img:visible")
    expect(pictures).to_have_count(1)
    panel.choose("Method", "AR")

    with page.expect_response(
        lambda reply: reply.request.method == "PUT" and "/api/contents/" in reply.url
    ):
        page.keyboard.press("Control+s")
    page.get_by_role("menuitem", name="Kernel", exact=True).click()
    with page.expect_response(
        lambda reply: reply.request.method == "DELETE" and "/api/sessions/" in reply.url
    ):
        page.locator(".lm-Menu [data-command='kernelmenu:shutdown']").click()

    page.goto(lab("panel.ipynb"))
    errors = page.get_by_text("Error displaying widget")
    expect(errors.last).to_be_attached(
        timeout=PATIENCE * 1000
    )  # JupyterLab has given the widget up
    expect(errors.locator("visible=true")).to_have_count(0)
    expect(pictures).to_have_count(1)
    expect(pictures).to_have_js_property("naturalWidth", 880)
    page.screenshot(path=SCREENSHOTS / "panel-reopened.png")

    page.get_by_role("menuitem", name="Run", exact=True).click()
    page.locator(".lm-Menu [data-command='runmenu:run-all']").click()
    expect(panel.picture).to_be_visible(timeout=PATIENCE * 1000)
    expect(pictures).to_have_count(1)
