"""Runs one notebook with papermill, in this interpreter, and strips what would differ from run to run."""

from __future__ import annotations

import contextlib
import re
import sys
from pathlib import Path
from typing import Any

import nbformat
import papermill
import psutil
from jupyter_client.kernelspec import KernelSpec
from jupyter_client.manager import AsyncKernelManager
from jupyter_core.utils import ensure_event_loop

_WIDGET = "application/vnd.jupyter.widget-view+json"


class NotebookRun:
    """One run into the folder `staging`. Another thread may watch `progress` and call `stop`."""

    def __init__(self, notebook: Path, staging: Path, parameters: dict[str, Any], cores: int) -> None:
        self.notebook, self.staging, self.parameters = notebook, staging, parameters
        self.cells = [cell for cell in _read(notebook).cells if not _is_injected(cell)]
        self.progress, self.stopped = 0, False
        self._managers: list[AsyncKernelManager] = []
        self._environment = {
            "FORECASTLIB_HEADLESS": "1",
            "IPYTHONDIR": str(staging / "ipython"),  # keeps a user's start-up files out
            "LOKY_MAX_CPU_COUNT": str(cores),
        } | dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")

    @property
    def where(self) -> str:
        """The notebook and cell that it has reached."""
        if not self.progress:
            return f"{self.notebook.name}, before cell 1"
        first_line = self.cells[self.progress - 1].source.partition("\n")[0][:60]
        return f"{self.notebook.name}, cell {self.progress} ({first_line})"

    def execute(self) -> None:
        """Leave the finished notebook in `staging`, and its files in `staging/results`."""
        self.staging.mkdir(parents=True, exist_ok=True)
        arguments = [sys.executable, "-m", "ipykernel_launcher", "-f", "{connection_file}", "--log-level=CRITICAL"]
        spec, managers = KernelSpec(argv=arguments, language="python", env=self._environment), self._managers

        class OwnKernel(AsyncKernelManager):
            """Ignores the registered kernels: a `python3` there may be another Python altogether."""

            @property
            def kernel_spec(self) -> KernelSpec:
                managers.append(self)
                return spec

        saves_results = "results_dir" in parameter_names(self.notebook)
        numbers = {cell.id: number for number, cell in enumerate(self.cells, 1)}

        def note_cell(cell: Any, cell_index: int) -> None:
            if self.stopped:
                raise InterruptedError
            self.progress = numbers.get(cell.id, self.progress)

        # Jupyter would leave this thread's event loop open. Its messaging needs the selector kind on Windows.
        with contextlib.closing(ensure_event_loop(prefer_selector_loop=True)):
            finished = papermill.execute_notebook(
                _read(self.notebook),
                None,
                self.parameters | ({"results_dir": str(self.staging / "results")} if saves_results else {}),
                kernel_name="python3",
                language="python",
                progress_bar=False,
                request_save_on_cell_execute=False,
                start_timeout=300,
                kernel_manager_class=OwnKernel,
                on_cell_start=note_cell,
            )
        text = nbformat.writes(_cleaned(finished, self.parameters)) + "\n"
        (self.staging / self.notebook.name).write_text(text, encoding="utf-8", newline="\n")

    def stop(self) -> None:
        """End the kernel and any workers that it started."""
        self.stopped = True
        pid = getattr(self._managers[-1].provisioner, "pid", None) if self._managers else None
        with contextlib.suppress(psutil.NoSuchProcess):
            for process in [*psutil.Process(pid).children(recursive=True), psutil.Process(pid)] if pid else []:
                with contextlib.suppress(psutil.NoSuchProcess):
                    process.kill()


def parameter_names(notebook: Path) -> set[str]:
    cells = (cell for cell in _read(notebook).cells if "parameters" in cell.metadata.get("tags", []))
    return {name for cell in cells for name in re.findall(r"^(\w+) =", cell.source, re.MULTILINE)}


def _read(path: Path) -> Any:
    return nbformat.read(path, as_version=4)


def _is_injected(cell: Any) -> bool:
    return "injected-parameters" in cell.metadata.get("tags", [])


def _cleaned(notebook: Any, parameters: dict[str, Any]) -> Any:
    notebook.cells = [cell for cell in notebook.cells if parameters or not _is_injected(cell)]
    notebook.metadata = {
        "kernelspec": {"display_name": "Python 3", "language": "python", "name": "python3"},
        "language_info": {"name": "python", "pygments_lexer": "ipython3"},
    }
    for cell in notebook.cells:
        cell.metadata = {
            key: value for key, value in cell.metadata.items() if value and key not in ("papermill", "execution")
        }
        if _is_injected(cell):
            cell.id, cell.source = "injected", "\n".join(f"{name} = {value!r}" for name, value in parameters.items())
    for count, cell in enumerate((cell for cell in notebook.cells if cell.cell_type == "code"), 1):
        cell.execution_count, outputs, cell.outputs = count, cell.outputs, []
        for output in outputs:
            if "execution_count" in output:
                output.execution_count = count
            output.get("data", {}).pop(_WIDGET, None)  # a saved widget is dead; its static picture stays
            if cell.outputs and output.output_type == "stream" and cell.outputs[-1].get("name") == output.name:
                cell.outputs[-1].text += output.text  # how printed text is split up depends on timing
            else:
                cell.outputs.append(output)
    return notebook
