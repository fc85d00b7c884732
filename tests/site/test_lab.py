"""A widget in a real JupyterLab, with a kernel behind it."""

import json
import os
import secrets
import subprocess
import sys
import time
from pathlib import Path

import nbformat
import pytest
from playwright.sync_api import expect

from tests.site.driving import picture

ROOT = Path(__file__).resolve().parents[2]
CELLS = [
    "from eigsdp.widgets import psd_cone\ncone = psd_cone()\nseen = []\n"
    "cone.observe(lambda change: seen.append(change.new), 'z')\ncone",
    "print('Python has', cone.z, 'and saw', seen)",
    "cone.x, cone.y, cone.z = 1, 1, -1",
]
PATIENCE = 120_000  # milliseconds


@pytest.fixture
def lab(browser, tmp_path):
    """The address of a notebook with the cells above, in a JupyterLab that shares no settings with yours."""
    notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(cell) for cell in CELLS])
    notebook.metadata.kernelspec = {"name": "python3", "display_name": "Python 3"}
    nbformat.write(notebook, tmp_path / "cone.ipynb")
    folders = ("JUPYTER_CONFIG_DIR", "JUPYTER_DATA_DIR", "JUPYTER_RUNTIME_DIR", "IPYTHONDIR")
    token = secrets.token_hex()
    environment = {name: str(tmp_path / name) for name in folders}
    environment |= {"PYTHONPATH": str(ROOT), "JUPYTER_TOKEN": token}
    command = [
        sys.executable,
        "-m",
        "jupyterlab",
        "--no-browser",
        "--allow-root",
        "--ip=127.0.0.1",
        "--port=0",
    ]
    command += ["--expose-app-in-browser", "--LabApp.news_url=None", "--LabApp.extension_manager=readonly"]
    command += ["--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate"]
    log = tmp_path / "server.log"
    with log.open("w") as output:
        server = subprocess.Popen(
            command, cwd=tmp_path, env=os.environ | environment, stdout=output, stderr=output
        )
    try:
        deadline = time.monotonic() + PATIENCE / 1000
        while "Control-C" not in log.read_text("utf-8", "replace"):
            assert server.poll() is None and time.monotonic() < deadline, log.read_text("utf-8", "replace")
            time.sleep(0.2)
        (record,) = (tmp_path / "JUPYTER_RUNTIME_DIR").glob("jpserver-*.json")
        yield f"{json.loads(record.read_text('utf-8'))['url']}lab/tree/cone.ipynb?token={token}"
    finally:
        server.terminate()
        server.wait(60)


def test_python_and_the_browser_move_each_other(lab, new_page):
    page = new_page(viewport={"width": 1280, "height": 1200})
    page.set_default_timeout(PATIENCE)
    page.goto(lab)
    page.wait_for_function(
        "window.jupyterapp?.shell.currentWidget?.sessionContext?.session?.kernel?.status === 'idle'"
    )

    def run(cell):
        page.locator(".jp-Notebook .jp-InputArea-editor").nth(cell).click()
        page.keyboard.press("Control+Enter")

    run(0)
    root = page.locator(".eigsdp-widget.eigsdp-ready")
    slider, readouts = root.get_by_label("z", exact=True), root.locator("[aria-live]")
    root.wait_for()
    before = picture(root)

    slider.press("End")
    expect(readouts).to_contain_text("Semidefinite cone: outside")
    assert picture(root) != before
    run(1)
    expect(page.locator(".jp-Notebook")).to_contain_text("Python has 1.5 and saw [1.5]", timeout=PATIENCE)

    run(2)
    expect(slider).to_have_attribute("aria-valuetext", "−1.00", timeout=PATIENCE)
    expect(readouts).to_contain_text("0.000, 2.000")
    expect(readouts).to_contain_text("Semidefinite cone: on the boundary")

    canvas = root.locator(".eigsdp-turn").first
    before = picture(canvas)
    canvas.click()
    page.keyboard.press("ArrowDown")  # which JupyterLab would take for "next cell"
    assert picture(canvas) != before
    expect(canvas).to_be_focused()

    page.evaluate("jupyterapp.commands.execute('apputils:change-theme', {theme: 'JupyterLab Dark'})")
    expect(root).to_have_attribute("data-scheme", "dark", timeout=PATIENCE)
    assert page.outside == []
