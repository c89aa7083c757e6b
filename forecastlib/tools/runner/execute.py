"""Runs one notebook with papermill, in this interpreter. Only its outputs change, and they are the same every time."""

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
    """A cell ended in an error, which has Jupyter's name `ename` and message `evalue`."""

    def __init__(self, ename: str, evalue: str) -> None:
        super().__init__(f"{ename}: {evalue}")
        self.ename = ename
        self.evalue = evalue


class OwnKernel(AsyncKernelManager):
    """Ignores the registered kernels: a `python3` there may be another Python altogether."""

    @property
    def kernel_spec(self) -> KernelSpec:
        arguments = [
            sys.executable,
            "-m",
            "ipykernel_launcher",
            "-f",
            "{connection_file}",
            "--log-level=CRITICAL",
        ]
        arguments.append(
            "--IPKernelApp.kernel_class=forecastlib.tools.runner.kernel.Kernel"
        )
        return KernelSpec(argv=arguments, language="python")

    async def shutdown_kernel(self, now: bool = False, restart: bool = False) -> None:  # type: ignore[override]
        """Jupyter would send Ctrl-C first, and a sweep's idle workers would answer with a traceback."""
        await self.request_shutdown()
        await self.finish_shutdown(waittime=60)


class NotebookRun:
    """One run into the folder `staging`. Another thread may watch `progress` and call `stop`.

    As in JupyterLab, the notebook runs in its own folder.
    """

    def __init__(
        self, notebook: Path, staging: Path, parameters: dict[str, Any], cores: int
    ) -> None:
        self.notebook, self.staging, self.parameters = (
            notebook,
            staging.absolute(),
            parameters,
        )
        self._read()
        self.progress, self.stopped = 0, False
        self._client: PapermillNotebookClient | None = None
        self._environment = kernel_environment(self.staging, cores)

    def _read(self) -> Any:
        self._saved = self.notebook.read_bytes()
        notebook = read_notebook(self.notebook, self._saved)
        notebook.cells = self.cells = [
            cell for cell in notebook.cells if not _is_injected(cell)
        ]
        self.data_file = self.parameters.get("data_file", own_data_file(notebook))
        return notebook

    @property
    def was_edited(self) -> bool:
        """Whether the notebook has been saved, moved or deleted since the run read it."""
        return not self.notebook.is_file() or self.notebook.read_bytes() != self._saved

    def _located_data_file(self) -> dict[str, str]:
        """A file named in the notebook is first sought beside it; one named in the command, where that was typed."""
        if not (self.data_file and isinstance(self.data_file, str)):
            return {}
        folders = [self.notebook.parent.absolute(), Path.cwd()]
        paths = [
            folder / self.data_file
            for folder in (folders[::-1] if "data_file" in self.parameters else folders)
        ]
        return next(({"data_file": str(path)} for path in paths if path.exists()), {})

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
        notebook = self._read()  # it may have been saved while other notebooks ran
        parameters = self.parameters | self._located_data_file()
        if "results_dir" in parameter_names(self.notebook):
            parameters["results_dir"] = str(self.staging / "results")
        notebook.cells = _with_parameters(self.cells, parameters)
        self._run_cells(notebook)
        _tidy(notebook, self.parameters)
        text = nbformat.writes(notebook) + "\n"
        (self.staging / self.notebook.name).write_text(
            text, encoding="utf-8", newline="\n"
        )

    def _run_cells(self, notebook: Any) -> None:
        """papermill writes all over a notebook, so it runs a copy. We keep the outputs."""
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
        with contextlib.suppress(psutil.NoSuchProcess):
            for process in (
                [*psutil.Process(pid).children(recursive=True), psutil.Process(pid)]
                if pid
                else []
            ):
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
    return "\n".join(f"{name} = {value!r}" for name, value in parameters.items())


def _with_parameters(cells: list[Any], parameters: dict[str, Any]) -> list[Any]:
    """The cells, with one that sets the parameters. It is tagged as papermill tags its own."""
    place = max(
        (number for number, cell in enumerate(cells, 1) if has_tag(cell, "parameters")),
        default=0,
    )
    injected = nbformat.v4.new_code_cell(
        _assignments(parameters), metadata={"tags": ["injected-parameters"]}
    )
    return [*cells[:place], injected, *cells[place:]]


def _tidy(notebook: Any, parameters: dict[str, Any]) -> None:
    """Take out what would differ from run to run. Whatever its author put in the notebook stays."""
    notebook.cells = [
        cell for cell in notebook.cells if parameters or not _is_injected(cell)
    ]
    notebook.metadata = KERNEL_METADATA | dict(notebook.metadata)
    notebook.metadata.pop("papermill", None)
    for count, cell in enumerate(filter(_is_run, notebook.cells), 1):
        if _is_injected(cell):
            cell.id, cell.source = "injected", _assignments(parameters)
        _tidy_outputs(cell, count)
    for cell in notebook.cells:
        # Other tools keep the times of an earlier run here.
        cell.metadata.pop("papermill", None)
        cell.metadata.pop("execution", None)


def _tidy_outputs(cell: Any, count: int) -> None:
    outputs: list[Any] = []
    for output in cell.outputs:
        if "execution_count" in output:
            output.execution_count = count
        output.get("data", {}).pop(
            WIDGET, None
        )  # a saved widget is dead; its static picture stays
        if (
            outputs
            and output.output_type == "stream"
            and outputs[-1].get("name") == output.name
        ):
            outputs[
                -1
            ].text += output.text  # how printed text is split up depends on timing
        else:
            outputs.append(output)
    cell.execution_count, cell.outputs = count, outputs
