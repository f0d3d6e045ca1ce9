"""Chromium and a private JupyterLab on the loopback address, for tests and benchmarks."""

import json
import os
import secrets
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path

from playwright.sync_api import Browser, Page, sync_playwright

PATIENCE_SECONDS = 180
KERNEL_READY = """() => {
    const context = jupyterapp.shell.currentWidget?.sessionContext;
    return context?.isReady && context.session?.kernel?.status === 'idle';
}"""
LAB_SETTINGS = {
    "apputils-extension/notification": {"fetchNews": "false", "checkForUpdates": False},
    "docmanager-extension/plugin": {"autosave": False},
}


def find_chromium() -> str | None:
    names = ("chromium", "chromium-browser", "google-chrome", "chrome")
    return os.environ.get("CHROMIUM") or next(filter(None, map(shutil.which, names)), None)


@contextmanager
def chromium() -> Iterator[Browser]:
    flags = ["--disable-gpu", "--disable-quic", "--disable-background-networking"]
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=find_chromium(), args=flags)
        yield browser
        browser.close()


@dataclass
class Lab:
    url: str
    token: str

    def open(self, page: Page, notebook: str) -> None:
        """Open a notebook alone in a new workspace, and wait for its kernel."""
        page.set_default_timeout(1000 * PATIENCE_SECONDS)
        workspace = secrets.token_hex(4)
        page.goto(f"{self.url}lab/workspaces/{workspace}/tree/{notebook}?token={self.token}")
        page.wait_for_selector(".jp-Notebook .jp-MarkdownCell .myst")
        page.wait_for_function(KERNEL_READY)

    def command(self, page: Page, name: str, **arguments: object) -> None:
        """Run one of JupyterLab's commands, such as "notebook:run-all-cells", to its end."""
        script = "async ([name, args]) => { await jupyterapp.commands.execute(name, args) }"
        page.evaluate(script, [name, arguments])


@contextmanager
def jupyterlab(folder: Path) -> Iterator[Lab]:
    """Serve `folder`, with settings and state kept apart from the user's."""
    with tempfile.TemporaryDirectory() as temporary:
        home, token = Path(temporary), secrets.token_hex(16)
        for plugin, values in LAB_SETTINGS.items():
            path = home / "lab/user-settings/@jupyterlab" / f"{plugin}.jupyterlab-settings"
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_text(json.dumps(values))
        places = dict.fromkeys(("JUPYTER_CONFIG_DIR", "JUPYTER_RUNTIME_DIR"), temporary)
        environment = os.environ | places | {"JUPYTER_TOKEN": token}
        command = [sys.executable, "-m", "jupyterlab", "--no-browser", "--allow-root"]
        command += ["--ip=127.0.0.1", "--port=0", "--expose-app-in-browser"]
        command += ["--LabApp.extension_manager=readonly"]
        with (home / "log").open("w") as log:
            server = subprocess.Popen(command, cwd=folder, env=environment, stdout=log, stderr=log)
        try:
            yield Lab(_wait_for_address(server, home), token)
        finally:
            server.terminate()
            server.wait(PATIENCE_SECONDS)


def _wait_for_address(server: subprocess.Popen, home: Path) -> str:
    deadline = time.monotonic() + PATIENCE_SECONDS
    while server.poll() is None and time.monotonic() < deadline:
        for record in home.glob("jpserver-*.json"):
            with suppress(json.JSONDecodeError):  # caught half written
                return json.loads(record.read_text())["url"]
        time.sleep(0.2)
    raise RuntimeError(f"JupyterLab did not start:\n{(home / 'log').read_text()}")
