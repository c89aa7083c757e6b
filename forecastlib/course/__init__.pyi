from .audit import Audit as Audit
from .diagrams import draw_network as draw_network
from .figures import use_course_style as use_course_style
from .lesson import Lesson as Lesson
from .lesson import Page as Page
from .results import say as say
from .results import show as show
