"""How a notebook of the course saves a figure and shows a warning."""

import warnings

import matplotlib.pyplot as plt

import forecastlib as fl
from forecastlib.course import Page

RAIN = fl.load("indramayu_rainfall")["2010":"2015"]


def test_a_figure_with_nothing_drawn_and_no_title_is_still_saved(tmp_path, monkeypatch):
    # Page replaces it, and this puts it back.
    monkeypatch.setattr("warnings.showwarning", None)
    plt.close("all")
    with plt.rc_context():
        Page("mine", tmp_path).figure("blank")
    assert (tmp_path / "mine/blank.png").read_bytes().startswith(b"\x89PNG")


def test_the_course_shows_a_warning_as_a_sentence_and_periods_without_one(capsys):
    from statsmodels.tools.sm_exceptions import ConvergenceWarning

    from forecastlib.course import show, use_course_style

    show(RAIN.reset_index())
    with warnings.catch_warnings(), plt.rc_context():
        warnings.simplefilter("always")
        use_course_style()
        warnings.warn(
            "It failed to converge. Check mle_retvals", ConvergenceWarning, stacklevel=1
        )
    assert capsys.readouterr().out.endswith("Caution: It failed to converge.\n")
