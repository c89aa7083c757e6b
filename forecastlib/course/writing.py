"""Writing several files as one: either all of them change, or none does."""

import contextlib
import os
import shutil
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path

from forecastlib.errors import NotWrittenError


@contextlib.contextmanager
def _blaming(path: Path) -> Iterator[None]:
    """Report a failure under the name that the user knows, not a temporary file's."""
    try:
        yield
    except OSError as error:
        reason, advice = _diagnosis(path, error)
        raise NotWrittenError(
            f"Cannot write {path} ({reason}), so no file was replaced. "
            f"{advice}, or choose another folder."
        ) from error


def _diagnosis(path: Path, error: OSError) -> tuple[str, str]:
    """Why `path` could not be written, and what to do about it."""
    for parent in path.parents:
        with contextlib.suppress(OSError):  # a closed folder cannot be looked into
            if parent.is_file():
                return f"{parent} is a file", "Rename that file"
    with contextlib.suppress(OSError):
        if path.is_dir():
            return "it is a folder", "Rename it"
    reason = error.strerror or str(error)
    if isinstance(error, PermissionError):
        return reason, "Close it if it is open in Excel or another program"
    return reason, "Put that right"


def check_writable(paths: Iterable[Path]) -> None:
    """Refuse files that are read-only or held open by Excel.

    Call it before long work, to fail early.
    """
    for path in paths:
        with _blaming(path), contextlib.suppress(FileNotFoundError):
            path.open("r+b").close()


def write_all(files: Mapping[Path, bytes | None]) -> None:
    """Give each path its content, or delete it if that is None.

    After an error or Ctrl-C, all are as they were.
    """
    before = {path: _content(path) for path in files}
    changes = {}
    for path, content in files.items():
        if content != before[path]:
            changes[path] = content
    check_writable(changes)
    new_folders = _missing_folders(changes)

    begun = []
    try:
        # A full disk shows itself here, while the old files are still whole.
        for path, content in changes.items():
            with _blaming(path):
                _draft(path, content)
        for path, content in changes.items():
            begun.append(path)
            with _blaming(path):
                _swap_in(path, content)
    except BaseException:
        for path in changes:
            with contextlib.suppress(OSError):
                _draft_of(path).unlink()
        for path in begun:
            _put_back(path, before[path])
        for folder in new_folders:
            with contextlib.suppress(OSError):
                folder.rmdir()
        raise


def _missing_folders(paths: Iterable[Path]) -> list[Path]:
    """The folders that must be made for `paths`, each before the one that holds it."""
    missing = set()
    for path in paths:
        for folder in path.parents:
            if not folder.exists():
                missing.add(folder)
    return sorted(missing, reverse=True)


def _put_back(path: Path, content: bytes | None) -> None:
    """Give a file its earlier content again, if that can be done."""
    with contextlib.suppress(OSError):
        if _content(path) != content:
            _draft(path, content)
            _swap_in(path, content)


def _content(path: Path) -> bytes | None:
    """What the file holds, or None if there is no such file."""
    with _blaming(path):
        if not path.exists():
            return None
        return path.read_bytes()


def _draft_of(path: Path) -> Path:
    """The hidden file beside `path` in which its new content waits."""
    real = path.resolve()  # a link stays a link
    return real.with_name(f".{real.name}.{os.getpid()}")


def _draft(path: Path, content: bytes | None) -> None:
    """Write the draft of `path`, with the same permissions."""
    if content is None:
        return
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = _draft_of(path)
    draft.write_bytes(content)
    # The file may be new, or on a drive that has no permissions.
    with contextlib.suppress(OSError):
        shutil.copymode(path, draft)


def _swap_in(path: Path, content: bytes | None) -> None:
    """Replace the file by its draft in one step, or delete it if it has no content."""
    if content is None:
        path.unlink()
    else:
        _draft_of(path).replace(path.resolve())
