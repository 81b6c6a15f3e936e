"""The notebook in examples/, in a real kernel."""

import nbclient
import nbformat
import pytest


@pytest.mark.filterwarnings("default")
def test_the_tour_runs_and_draws_its_squares(root):
    notebook = nbformat.read(root / "examples/tour.ipynb", as_version=4)
    nbclient.execute(notebook, timeout=120)
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    assert sum("image/svg+xml" in output.get("data", {}) for output in outputs) == 5
    assert "24488" in str(outputs) and "its proof was checked" in str(outputs)
