"""A notebook's page saves whatever figure is current."""

import matplotlib.pyplot as plt

from forecastlib.course import Page


def test_a_figure_with_nothing_drawn_and_no_title_is_still_saved(tmp_path, monkeypatch):
    monkeypatch.setattr(
        "warnings.showwarning", None
    )  # Page replaces it, and this puts it back
    plt.close("all")
    with plt.rc_context():
        Page("mine", tmp_path).figure("blank")
    assert (tmp_path / "mine/blank.png").read_bytes().startswith(b"\x89PNG")
