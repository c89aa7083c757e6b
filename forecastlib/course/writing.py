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
        advice = "Close it if it is open in Excel or another program, or choose another folder."
        if blocker := next(
            (parent for parent in path.parents if os.path.isfile(parent)), None
        ):  # noqa: PTH113
            reason, advice = (
                f"{blocker} is a file",
                "Rename that file, or choose another folder.",
            )
        elif os.path.isdir(path):  # noqa: PTH112 (pathlib's own tests raise errors in a closed folder)
            reason, advice = "it is a folder", "Rename it, or choose another folder."
        else:
            reason = error.strerror or str(error)
            advice = (
                advice
                if isinstance(error, PermissionError)
                else "Put that right, or choose another folder."
            )
        raise NotWrittenError(
            f"Cannot write {path} ({reason}), so no file was replaced. {advice}"
        ) from error


def check_writable(paths: Iterable[Path]) -> None:
    """Refuse files that are read-only or held open by Excel. Call it before long work, to fail early."""
    for path in paths:
        with _blaming(path), contextlib.suppress(FileNotFoundError):
            path.open("r+b").close()


def write_all(files: Mapping[Path, bytes | None]) -> None:
    """Give each path its content, or delete it if that is None. After an error or Ctrl-C, all are as they were."""
    before = {path: _content(path) for path in files}
    changes = {
        path: content for path, content in files.items() if content != before[path]
    }
    check_writable(changes)
    new_folders = {
        folder for path in changes for folder in path.parents if not folder.exists()
    }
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
            with contextlib.suppress(OSError):
                if _content(path) != before[path]:
                    _draft(path, before[path])
                    _swap_in(path, before[path])
        for folder in sorted(new_folders, reverse=True):
            with contextlib.suppress(OSError):
                folder.rmdir()
        raise


def _content(path: Path) -> bytes | None:
    with _blaming(path):
        return path.read_bytes() if path.exists() else None


def _draft_of(path: Path) -> Path:
    real = path.resolve()  # a link stays a link
    return real.with_name(f".{real.name}.{os.getpid()}")


def _draft(path: Path, content: bytes | None) -> None:
    if content is not None:
        path.parent.mkdir(parents=True, exist_ok=True)
        _draft_of(path).write_bytes(content)
        with contextlib.suppress(
            OSError
        ):  # the file may be new, or on a drive that has no permissions
            shutil.copymode(path, _draft_of(path))


def _swap_in(path: Path, content: bytes | None) -> None:
    if content is None:
        path.unlink()
    else:
        _draft_of(path).replace(path.resolve())
