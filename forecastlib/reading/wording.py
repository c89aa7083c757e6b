"""Pieces that the reader's messages share."""

from __future__ import annotations

from collections.abc import Iterable

MOST_LISTED = 12


def option(name: str, value: str) -> str:
    """Name an option as both the command line and Python spell it."""
    return f"--{name} {value} ({name}= in Python)"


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
