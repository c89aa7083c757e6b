"""The notebooks' chores: loading data, giving figures one look, and saving what is made. No method lives here."""

from forecastlib.course.audit import Audit
from forecastlib.course.figures import use_course_style
from forecastlib.course.lesson import Lesson, Page
from forecastlib.reports.diagrams import draw_network
from forecastlib.reports.explorer import Explorer
from forecastlib.reports.results import say, show

__all__ = ["Audit", "Explorer", "Lesson", "Page", "draw_network", "say", "show", "use_course_style"]
