"""How fast the book's explorers redraw: `python -m benchmarks.explorers [PAGE ...]`.

Every slider of every explorer is moved by keyboard, in the built pages and in JupyterLab. A time
runs from the key press to the first animation frame after the chart has changed. Needs Chromium.
"""

import shutil
import statistics
import sys
import tempfile
from collections.abc import Iterator, Sequence
from pathlib import Path

from playwright.sync_api import Page

from crfde_lib.publish.building import build_html
from tests.book.browser import chromium, jupyterlab
from tests.book.conventions import cells, notebooks
from tests.book.sample import ROOT

from .timing import print_table

TARGET = 100  # milliseconds, for the median move
MOVES = 3  # of each slider
WATCH = """explorer => {
    window.redrawn = new Promise(done => {
        let pressed;
        addEventListener('keydown', key => pressed = key.timeStamp, {capture: true, once: true});
        const chart = explorer.querySelector('.crfde-chart').chart, onDraw = chart.onDraw;
        chart.onDraw = () => {
            (chart.onDraw = onDraw)();
            requestAnimationFrame(() => done(performance.now() - pressed));
        };
        setTimeout(() => done(null), 2000);
    });
}"""
PLACE = """handle => handle.max ? handle.value / handle.max
    : handle.closest('.noUi-target').noUiSlider.getPositions()[0] / 100"""

# After Run All, JupyterLab is still adding cells to the page, and their figures are being drawn.
SETTLED = """count => {
    const cells = jupyterapp.shell.currentWidget.content.widgets;
    const before = window.nodes;
    window.nodes = document.querySelectorAll('*').length;
    return cells.every(cell => cell.isAttached) && window.nodes === before
        && document.querySelectorAll('.crfde-live .crfde-chart').length === count;
}"""


def moves(page: Page, selector: str) -> Iterator[tuple[str, list[float]]]:
    """Yield each explorer's name and the times of its moves."""
    for explorer in page.locator(selector).all():
        times = []
        for handle in explorer.get_by_role("slider").all():
            handle.focus()
            key = "ArrowRight" if handle.evaluate(PLACE) < 0.5 else "ArrowLeft"
            for _ in range(MOVES):
                if handle.evaluate(PLACE) == (key == "ArrowRight"):
                    break
                explorer.evaluate(WATCH)
                page.keyboard.press(key)
                if (time := page.evaluate("window.redrawn")) is None:
                    raise RuntimeError(f"{explorer.get_attribute('id')} did not redraw")
                times.append(time)
        if times:
            yield str(explorer.get_attribute("id")).removeprefix("explorer-"), times


def summary(place: str, times: dict[str, list[float]]) -> tuple[list[object], bool]:
    """Return a row of the table, and whether the typical move meets the target."""
    medians = {name: statistics.median(each) for name, each in times.items()}
    typical = statistics.median(time for each in times.values() for time in each)
    slowest = sorted(medians, key=medians.__getitem__, reverse=True)[:6]
    listed = ", ".join(f"{name} {medians[name]:.0f}" for name in slowest)
    within = sum(median <= TARGET for median in medians.values())
    return [place, f"{typical:.0f} ms", f"{within} of {len(medians)}", listed], typical <= TARGET


def main(names: Sequence[str] = ()) -> bool:
    """Time the pages whose names start with one of `names`, by default all."""
    paths = [
        path
        for path in notebooks(ROOT)
        if path.name.startswith(tuple(names) or "")
        and any("explore(" in cell["source"] for cell in cells(path) if cell["cell_type"] == "code")
    ]
    site, built, live = build_html(ROOT).parent / "book", {}, {}
    with tempfile.TemporaryDirectory() as temporary, chromium() as browser:
        folder = shutil.copytree(ROOT / "book", Path(temporary, "book"))
        with jupyterlab(folder) as lab:
            for path in paths:
                page = browser.new_page(viewport={"width": 1400, "height": 1000})
                page.goto((site / f"{path.stem}.html").as_uri())
                page.evaluate("async () => { await window.MathJax?.startup?.promise }")
                built |= {f"{path.stem[:3]} {n}": each for n, each in moves(page, ".explorer")}
                count = page.locator(".explorer:has(input)").count()
                lab.open(page, path.name)
                lab.command(page, "notebook:run-all-cells")
                page.wait_for_function(SETTLED, arg=count, polling=1000)
                live |= {f"{path.stem[:3]} {n}": each for n, each in moves(page, ".crfde-live")}
                page.evaluate("jupyterapp.shell.currentWidget.sessionContext.shutdown()")
                page.close()
                print(f"timed {path.name}", file=sys.stderr, flush=True)
    rows, met = zip(summary("built book", built), summary("JupyterLab", live), strict=True)
    header = ["where", "median move", f"explorers within {TARGET} ms", "slowest medians, ms"]
    print_table("Explorers", header, rows)
    return all(met)


if __name__ == "__main__":
    main(sys.argv[1:])
