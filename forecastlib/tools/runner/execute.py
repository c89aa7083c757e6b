"""Runs one notebook with papermill, in this interpreter, and strips what would differ from run to run."""

import contextlib
import os
import sys
from pathlib import Path
from typing import Any

import nbformat
import papermill
import psutil
from jupyter_client.kernelspec import KernelSpec
from jupyter_client.manager import AsyncKernelManager
from jupyter_core.utils import ensure_event_loop

from forecastlib.course.figures import WIDGET
from forecastlib.display.progress import HEADLESS
from forecastlib.errors import InputError
from forecastlib.evaluation.workers import ONE_THREAD
from forecastlib.series.datasets import HOME, INSTALLED
from forecastlib.tools.runner.notebook_files import has_tag, own_data_file, parameter_names, read_notebook


class NotebookRun:
    """One run into the folder `staging`. Another thread may watch `progress` and call `stop`.

    As in JupyterLab, the notebook runs in its own folder.
    """

    def __init__(self, notebook: Path, staging: Path, parameters: dict[str, Any], cores: int) -> None:
        self.notebook, self.staging, self.parameters = notebook, staging.absolute(), parameters
        self._read()
        self.progress, self.stopped = 0, False
        self._managers: list[AsyncKernelManager] = []
        self._environment = ONE_THREAD | {
            HEADLESS: "1",
            "IPYTHONDIR": str(self.staging / "ipython"),  # keeps a user's start-up files out
            "LOKY_MAX_CPU_COUNT": str(cores),
            "OPENPYXL_LXML": "False",  # or else a workbook's bytes depend on whether lxml is installed
            "PYDEVD_DISABLE_FILE_VALIDATION": "1",  # or else an older ipykernel warns about its debugger
        }
        if not INSTALLED:  # the kernel starts in another folder, and must still find this checkout
            self._environment["PYTHONPATH"] = os.pathsep.join(filter(None, [str(HOME), os.environ.get("PYTHONPATH")]))

    def _read(self) -> Any:
        self._saved = self.notebook.read_bytes()
        notebook = read_notebook(self.notebook, self._saved)
        notebook.cells = self.cells = [cell for cell in notebook.cells if not _is_injected(cell)]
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
        paths = [folder / self.data_file for folder in (folders[::-1] if "data_file" in self.parameters else folders)]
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
        arguments = [sys.executable, "-m", "ipykernel_launcher", "-f", "{connection_file}", "--log-level=CRITICAL"]
        arguments.append("--IPKernelApp.kernel_class=forecastlib.tools.runner.kernel.Kernel")
        spec, managers = KernelSpec(argv=arguments, language="python", env=self._environment), self._managers

        class OwnKernel(AsyncKernelManager):
            """Ignores the registered kernels: a `python3` there may be another Python altogether."""

            @property
            def kernel_spec(self) -> KernelSpec:
                managers.append(self)
                return spec

            async def shutdown_kernel(self, now: bool = False, restart: bool = False) -> None:  # type: ignore[override]
                """Jupyter would send Ctrl-C first, and a sweep's idle workers would answer with a traceback."""
                await self.request_shutdown()
                await self.finish_shutdown(waittime=60)

        notebook = self._read()  # it may have been saved while other notebooks ran
        parameters = self.parameters | self._located_data_file()
        if "results_dir" in parameter_names(self.notebook):
            parameters["results_dir"] = str(self.staging / "results")
        notebook.cells = _with_parameters(self.cells, parameters)
        numbers = {cell.id: number for number, cell in enumerate(self.cells, 1)}

        def note_cell(cell: Any, cell_index: int) -> None:
            if self.stopped:
                raise InterruptedError
            self.progress = numbers.get(cell.id, self.progress)

        # Jupyter would leave this thread's event loop open. Its messaging needs the selector kind on Windows.
        with contextlib.closing(ensure_event_loop(prefer_selector_loop=True)):
            finished = papermill.execute_notebook(
                notebook,
                None,
                kernel_name="python3",
                language="python",
                progress_bar=False,
                request_save_on_cell_execute=False,
                start_timeout=300,
                kernel_manager_class=OwnKernel,
                on_cell_start=note_cell,
                resources={"metadata": {"path": str(self.notebook.parent)}},
            )
        # papermill takes sys.exit() for a good end, although the cells after it have not run.
        if any(output.get("ename") == "SystemExit" for cell in finished.cells for output in cell.get("outputs", [])):
            raise InputError("It stopped at sys.exit(), so its results are incomplete. Take that line out.")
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


def _is_injected(cell: Any) -> bool:
    return has_tag(cell, "injected-parameters")


def _assignments(parameters: dict[str, Any]) -> str:
    return "\n".join(f"{name} = {value!r}" for name, value in parameters.items())


def _with_parameters(cells: list[Any], parameters: dict[str, Any]) -> list[Any]:
    """The cells, with one that sets the parameters. papermill's would turn a tuple into text."""
    place = max((number for number, cell in enumerate(cells, 1) if has_tag(cell, "parameters")), default=0)
    injected = nbformat.v4.new_code_cell(_assignments(parameters), metadata={"tags": ["injected-parameters"]})
    return [*cells[:place], injected, *cells[place:]]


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
            cell.id, cell.source = "injected", _assignments(parameters)
    for count, cell in enumerate((cell for cell in notebook.cells if cell.cell_type == "code"), 1):
        cell.execution_count, outputs, cell.outputs = count, cell.outputs, []
        for output in outputs:
            if "execution_count" in output:
                output.execution_count = count
            output.get("data", {}).pop(WIDGET, None)  # a saved widget is dead; its static picture stays
            if cell.outputs and output.output_type == "stream" and cell.outputs[-1].get("name") == output.name:
                cell.outputs[-1].text += output.text  # how printed text is split up depends on timing
            else:
                cell.outputs.append(output)
    return notebook
