"""The hidden folder that a run works in. Its owner holds a lock, which the system lets go if the owner is killed."""

import contextlib
import shutil
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import BinaryIO

from forecastlib.errors import NotWrittenError

PREFIX = ".running-"


def _lock(file: BinaryIO) -> None:
    """Raises OSError if another process has the lock."""
    if sys.platform == "win32":
        import msvcrt

        msvcrt.locking(file.fileno(), msvcrt.LK_NBLCK, 1)
    else:
        import fcntl

        fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)


def _is_abandoned(folder: Path) -> bool:
    try:
        with (folder / "lock").open("r+b") as file:
            _lock(file)
    except OSError as error:
        return isinstance(error, FileNotFoundError)
    return True


@contextlib.contextmanager
def staging_folder(out: Path) -> Iterator[Path]:
    """A new folder in `out`, removed afterwards. Those that killed runs left there are removed first."""
    for folder in filter(_is_abandoned, out.glob(f"{PREFIX}*")):
        shutil.rmtree(folder, ignore_errors=True)
    try:
        temporary = tempfile.TemporaryDirectory(prefix=PREFIX, dir=out, ignore_cleanup_errors=True)
    except OSError as error:
        raise NotWrittenError(f"Cannot write in {out} ({error.strerror}). Choose another folder.") from error
    with temporary as name, Path(name, "lock").open("wb") as file:
        with contextlib.suppress(OSError):  # some network drives have no locks, and then nothing there is removed
            _lock(file)
        yield Path(name)
