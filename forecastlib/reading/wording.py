"""What the reader tells its user, and the pieces that its messages share."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from itertools import islice

MOST_LISTED = 12


def option(name: str, value: str) -> str:
    """Name an option as both the command line and Python spell it."""
    return f"--{name} {value} ({name}= in Python)"


CELLS_OPTION = option("cells", "B5:M16")


def quoted(text: str) -> str:
    """Show a user's text in a message: short, and with nothing that a terminal would obey."""
    return repr(text if len(text) <= 60 else text[:57] + "...")


def listed(items: Iterable[object]) -> str:
    """Join the first few items, and count the rest."""
    texts = [str(item) for item in items]
    rest = f" and {len(texts) - MOST_LISTED} more" if len(texts) > MOST_LISTED else ""
    return ", ".join(texts[:MOST_LISTED]) + rest


def counted(count: int, noun: str) -> str:
    """Return '1 month' or '2 months'."""
    return f"{count} {noun}{'' if count == 1 else 's'}"


@dataclass
class Log:
    """Notices for a file that is read; questions and the first rows for one that is refused."""

    notices: list[str] = field(default_factory=list)
    questions: dict[str, str] = field(default_factory=dict)
    first_rows: str = ""

    def ask(self, name: str, question: str) -> None:
        """Note that an option is needed. The caller goes on with a guess, so that one refusal can list them all."""
        self.questions.setdefault(name, question)

    def show(self, rows: Iterable[tuple[str, list[str]]]) -> None:
        """Keep the first rows as they are now understood, each with its description."""
        first = list(islice(((text, cells) for text, cells in rows if any(cells)), 5))
        used = sorted({column for _, cells in first for column, cell in enumerate(cells) if cell})
        more = " | ..." if len(used) > 5 else ""
        self.first_rows = "; ".join(
            f"{text}: {' | '.join(quoted(cells[column]) for column in used[:5])}{more}" for text, cells in first
        )

    def refusal(self, fault: str | None) -> str:
        """Every open question, any fault that stopped the reading, and the first rows."""
        message = " Also, ".join(self.questions.values())
        if fault:
            message = f"{message} With the first of the choices, there is also this: {fault}" if message else fault
        return f"{message} Its first rows were understood as {self.first_rows}." if self.first_rows else message
