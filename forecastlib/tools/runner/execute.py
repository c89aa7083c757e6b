"""Runs one notebook with papermill, in this interpreter.

Only its outputs change, and they are the same every time.
"""

import contextlib
import copy
import sys
from pathlib import Path
from typing import Any

import nbformat
import psutil
from jupyter_client.kernelspec import KernelSpec
from jupyter_client.manager import AsyncKernelManager
from jupyter_core.utils import ensure_event_loop
from papermill.clientwrap import PapermillNotebookClient
from papermill.engines import NotebookExecutionManager

from forecastlib.course.figures import WIDGET
from forecastlib.tools.runner.environment import kernel_environment
from forecastlib.tools.runner.notebook_files import (
    has_tag,
    own_data_file,
    parameter_names,
    read_notebook,
)

# For a notebook that does not say what runs it.
KERNEL_METADATA = {
    "kernelspec": {"display_name": "Python 3", "language": "python", "name": "python3"},
    "language_info": {"name": "python", "pygments_lexer": "ipython3"},
}


class CellFailedError(Exception):
    """A cell ended in an error, with Jupyter's name `ename` and message `evalue`."""

    def __init__(self, ename: str, evalue: str) -> None:
        super().__init__(f"{ename}: {evalue}")
        self.ename = ename
        self.evalue = evalue


class OwnKernel(AsyncKernelManager):
    """Ignores the registered kernels: a `python3` there may be another Python."""

    @property
    def kernel_spec(self) -> KernelSpec:
        arguments = [
            sys.executable,
            "-m",
            "ipykernel_launcher",
            "-f",
            "{connection_file}",
            "--log-level=CRITICAL",
            "--IPKernelApp.kernel_class=forecastlib.tools.runner.kernel.Kernel",
        ]
        return KernelSpec(argv=arguments, language="python")

    async def shutdown_kernel(self, now: bool = False, restart: bool = False) -> None:  # type: ignore[override]
        """Ask the kernel to leave, and wait.

        Jupyter would send Ctrl-C first, and a sweep's idle workers would answer with
        a traceback.
        """
        await self.request_shutdown()
        await self.finish_shutdown(waittime=60)


class NotebookRun:
    """One run of a notebook, into the folder `staging`.

    Another thread may watch `progress` and call `stop`. As in JupyterLab, the
    notebook runs in its own folder.
    """

    def __init__(
        self, notebook: Path, staging: Path, parameters: dict[str, Any], cores: int
    ) -> None:
        self.notebook = notebook
        self.staging = staging.absolute()
        self.parameters = parameters
        self._read()
        self.progress = 0  # the number of the cell that it has reached
        self.stopped = False
        self._client: PapermillNotebookClient | None = None
        self._environment = kernel_environment(self.staging, cores)

    def _read(self) -> Any:
        """The notebook as it is saved now, less any cell that an earlier run put in."""
        self._saved = self.notebook.read_bytes()
        notebook = read_notebook(self.notebook, self._saved)
        self.cells = [cell for cell in notebook.cells if not _is_injected(cell)]
        notebook.cells = self.cells
        self.data_file = self.parameters.get("data_file", own_data_file(notebook))
        return notebook

    @property
    def was_edited(self) -> bool:
        """Whether the notebook was saved, moved or deleted since the run read it."""
        return not self.notebook.is_file() or self.notebook.read_bytes() != self._saved

    def _located_data_file(self) -> dict[str, str]:
        """The parameter `data_file` as a full path, if that file can be found.

        A file named in the notebook is first sought beside it. One named in the
        command is first sought where that was typed.
        """
        if not self.data_file or not isinstance(self.data_file, str):
            return {}
        folders = [self.notebook.parent.absolute(), Path.cwd()]
        if "data_file" in self.parameters:
            folders.reverse()
        for folder in folders:
            path = folder / self.data_file
            if path.exists():
                return {"data_file": str(path)}
        return {}

    @property
    def where(self) -> str:
        """The notebook and cell that it has reached."""
        if not self.progress:
            return f"{self.notebook.name}, before cell 1"
        cell = self.cells[self.progress - 1]
        first_line = cell.source.split("\n")[0]
        return f"{self.notebook.name}, cell {self.progress} ({first_line[:60]})"

    def execute(self) -> None:
        """Leave the finished notebook, and its folder `results`, in `staging`."""
        self.staging.mkdir(parents=True, exist_ok=True)
        notebook = self._read()  # it may have been saved while other notebooks ran
        parameters = self.parameters | self._located_data_file()
        if "results_dir" in parameter_names(self.notebook):
            parameters["results_dir"] = str(self.staging / "results")
        notebook.cells = _with_parameters(self.cells, parameters)
        self._run_cells(notebook)
        _tidy(notebook, self.parameters)
        text = nbformat.writes(notebook) + "\n"
        finished = self.staging / self.notebook.name
        finished.write_text(text, encoding="utf-8", newline="\n")

    def _run_cells(self, notebook: Any) -> None:
        """Give the cells their outputs.

        papermill writes all over a notebook, so it runs a copy.
        """
        scratch = copy.deepcopy(notebook)
        scratch.metadata["papermill"] = {}
        manager = NotebookExecutionManager(scratch, progress_bar=False)
        manager.notebook_start()
        self.progress = 0
        self._client = PapermillNotebookClient(
            manager,
            kernel_name="python3",
            kernel_manager_class=OwnKernel,
            startup_timeout=300,
            iopub_timeout=300,
            on_cell_start=self._begin_cell,
            on_cell_executed=_stop_at_an_error,
        )
        # Jupyter would leave this thread's event loop open. Its messaging needs the
        # selector kind on Windows.
        with contextlib.closing(ensure_event_loop(prefer_selector_loop=True)):
            folder = str(self.notebook.parent)
            finished = self._client.execute(cwd=folder, env=self._environment)
        for cell, finished_cell in zip(notebook.cells, finished.cells, strict=True):
            if _is_run(cell):
                cell.outputs = finished_cell.outputs

    def _begin_cell(self, cell: Any, cell_index: int) -> None:
        if self.stopped:
            raise InterruptedError
        if not _is_injected(cell):
            self.progress += 1

    def stop(self) -> None:
        """End the kernel and any workers that it started."""
        self.stopped = True
        if self._client is None or self._client.km is None:
            return
        pid = getattr(self._client.km.provisioner, "pid", None)
        if not pid:
            return
        with contextlib.suppress(psutil.NoSuchProcess):
            kernel = psutil.Process(pid)
            workers = kernel.children(recursive=True)
            for process in [*workers, kernel]:
                with contextlib.suppress(psutil.NoSuchProcess):
                    process.kill()


def _is_injected(cell: Any) -> bool:
    return has_tag(cell, "injected-parameters")


def _is_run(cell: Any) -> bool:
    return cell.cell_type == "code" and not has_tag(cell, "skip-execution")


def _stop_at_an_error(cell: Any, cell_index: int, execute_reply: Any) -> None:
    """A figure that cannot be drawn shows an error, although its cell is a success."""
    if has_tag(cell, "raises-exception"):
        return
    for output in cell.outputs:
        if output.output_type == "error":
            raise CellFailedError(output.ename, output.evalue)
    reply = execute_reply["content"]
    if reply["status"] != "ok":
        raise CellFailedError(reply.get("ename", "Error"), reply.get("evalue", ""))


def _assignments(parameters: dict[str, Any]) -> str:
    """Code that sets the parameters, one a line."""
    return "\n".join(f"{name} = {value!r}" for name, value in parameters.items())


def _with_parameters(cells: list[Any], parameters: dict[str, Any]) -> list[Any]:
    """The cells, with one that sets the parameters, tagged as papermill would."""
    place = 0  # after the last cell of parameters, or else at the top
    for number, cell in enumerate(cells, 1):
        if has_tag(cell, "parameters"):
            place = number
    code = _assignments(parameters)
    injected = nbformat.v4.new_code_cell(
        code, metadata={"tags": ["injected-parameters"]}
    )
    return [*cells[:place], injected, *cells[place:]]


def _tidy(notebook: Any, parameters: dict[str, Any]) -> None:
    """Take out what would differ from run to run. What its author put in stays."""
    if not parameters:
        notebook.cells = [cell for cell in notebook.cells if not _is_injected(cell)]
    notebook.metadata = KERNEL_METADATA | dict(notebook.metadata)
    notebook.metadata.pop("papermill", None)
    cells_run = [cell for cell in notebook.cells if _is_run(cell)]
    for count, cell in enumerate(cells_run, 1):
        if _is_injected(cell):
            cell.id = "injected"
            cell.source = _assignments(parameters)
        _tidy_outputs(cell, count)
    for cell in notebook.cells:
        # Other tools keep the times of an earlier run here.
        cell.metadata.pop("papermill", None)
        cell.metadata.pop("execution", None)


def _tidy_outputs(cell: Any, count: int) -> None:
    """Give the cell the number `count`, drop its widgets, and join its printed text."""
    outputs: list[Any] = []
    for output in cell.outputs:
        if "execution_count" in output:
            output.execution_count = count
        if "data" in output:
            output.data.pop(WIDGET, None)  # a saved widget is dead; its picture stays
        is_printed = output.output_type == "stream"
        if is_printed and outputs and outputs[-1].get("name") == output.name:
            outputs[-1].text += output.text  # where text is split depends on timing
        else:
            outputs.append(output)
    cell.execution_count = count
    cell.outputs = outputs
