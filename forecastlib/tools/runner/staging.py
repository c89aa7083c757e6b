"""Keeps runs in one course folder out of each other's way.

The locks are the system's own, so it lets them go when their owner is killed.
"""

import contextlib
import shutil
import tempfile
from collections.abc import Iterator
from pathlib import Path

from filelock import FileLock, Timeout

from forecastlib.errors import NotWrittenError

PREFIX = ".running-"


@contextlib.contextmanager
def _locked(name: Path, wait: bool) -> Iterator[bool]:
    """Hold the lock `<name>.lock`. If another run has it, wait or raise Timeout.

    It gives False on a drive that has no locks, such as some network drives.
    """
    file = name.with_name(f"{name.name}.lock")
    lock = FileLock(file)
    try:
        file.parent.mkdir(parents=True, exist_ok=True)
        lock.acquire(blocking=wait)
    except NotImplementedError:
        pass
    except Timeout:
        raise  # it is an OSError too, but the caller knows what it means
    except OSError as error:
        advice = "Choose another folder with --out."
        reason = error.strerror or str(error)
        if isinstance(error, FileExistsError):
            reason = "it is a file, not a folder"
        raise NotWrittenError(
            f"Cannot write in {file.parent} ({reason}). {advice}"
        ) from error
    try:
        yield lock.is_locked
    finally:
        with contextlib.suppress(OSError):  # on Windows, filelock removes the file
            file.unlink()
        lock.release()


def turn_to_write(out: Path) -> contextlib.AbstractContextManager[bool]:
    """Wait until no other run is changing the files in `out`. That takes a moment."""
    return _locked(out / f"{PREFIX}writing", wait=True)


def remove_abandoned(out: Path) -> None:
    """Remove the folders that killed runs left in `out`."""
    for folder in out.glob(f"{PREFIX}*"):
        if not folder.is_dir():
            continue
        with contextlib.suppress(Timeout), _locked(folder, wait=False) as is_ours:
            if is_ours:
                shutil.rmtree(folder, ignore_errors=True)


@contextlib.contextmanager
def staging_folder(out: Path, notebook: str) -> Iterator[Path]:
    """A hidden folder in `out` for a run of `notebook`, removed afterwards.

    A second run of that notebook is refused, because the two would save into the same
    files.
    """
    folder = out / f"{PREFIX}{notebook}"
    with contextlib.ExitStack() as stack:
        try:
            stack.enter_context(_locked(folder, wait=False))
        except Timeout:
            raise NotWrittenError(
                f"Another run is working on {notebook} in {out}, so nothing was run. "
                "Wait for it to end, or choose another folder with --out."
            ) from None
        stack.callback(shutil.rmtree, folder, ignore_errors=True)
        folder.mkdir(exist_ok=True)
        # A new name each time: a killed run's kernel may go on writing for a while.
        yield Path(tempfile.mkdtemp(prefix="", dir=folder))
