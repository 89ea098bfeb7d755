"""Runs the notebook on standard input with nbclient, and prints it with its outputs, as Jupyter would save it."""

import sys

import nbformat
from nbclient import NotebookClient
from nbclient.exceptions import CellExecutionError, CellTimeoutError, DeadKernelError

PROGRESS = "application/vnd.shockwear.progress+json"

kernel, cell_seconds, on_error = sys.argv[1:]
notebook = nbformat.reads(sys.stdin.read(), as_version=4)
client = NotebookClient(
    notebook,
    kernel_name=kernel,
    timeout=int(cell_seconds),
    startup_timeout=180,
    allow_errors=on_error == "continue",
    record_timing=False,
)
try:
    client.execute()
except CellExecutionError:
    pass  # the error is among the cell's outputs
except (CellTimeoutError, DeadKernelError) as error:
    sys.exit(f"Code cell {client.code_cells_executed}: {error}")

for cell in notebook.cells:
    if cell.cell_type != "code":
        continue
    kept = []
    for output in cell.outputs:
        if PROGRESS in output.get("data", {}):
            continue
        if kept and output.output_type == "stream" and kept[-1].get("name") == output.name:
            kept[-1].text += output.text
        else:
            kept.append(output)
    cell.outputs = kept
nbformat.write(notebook, sys.stdout)
