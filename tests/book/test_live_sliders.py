"""An explorer in a real JupyterLab: used, saved, reopened and exported."""

import subprocess
import sys

import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell
from playwright.sync_api import expect

from tests.book.browser import jupyterlab
from tests.book.controls import CONTROLS, press, product
from tests.book.pages import DRAWING, accessibility_faults, visit
from tests.book.sample import EXPLORER, HOSTILE, write_notebook, write_sample_book

CHAPTER = "book/01_sample.ipynb"
CHANGED = """stated("99% is left", 0.12)
print("the run", "goes on")"""


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = write_sample_book(tmp_path_factory.mktemp("live"))
    cells = new_markdown_cell("# Changed"), new_code_cell(EXPLORER), new_code_cell(CHANGED)
    write_notebook(folder / "changed.ipynb", *cells)
    text = [new_markdown_cell(f"Paragraph {n}, on $x^{n}$.") for n in range(30)]
    write_notebook(folder / "long.ipynb", *text, new_code_cell(EXPLORER))
    return folder


@pytest.fixture(scope="module")
def lab(folder):
    with jupyterlab(folder) as server:
        yield server


@pytest.fixture(scope="module")
def opened(browser, lab):
    page = browser.new_page(viewport={"width": 1400, "height": 1000})
    lab.open(page, CHAPTER)
    yield page
    page.close()


def run_all(page, lab):
    lab.command(page, "notebook:run-all-cells")
    explorer = page.locator(".crfde-live")
    expect(product(explorer)).to_have_text("0.0312")
    return explorer


@pytest.fixture
def explorer(opened, lab):
    return run_all(opened, lab)


def type_in(explorer, name, text):
    box = explorer.get_by_role("textbox", name=f"{name}, typed")
    box.fill(text)
    box.press("Enter")
    return box


@pytest.mark.parametrize("use", CONTROLS)
def test_controls(opened, explorer, use):
    use(opened, explorer)


def test_a_slider_moves_finely_and_survives_an_error(explorer):
    assert explorer.locator(".crfde-title").first.text_content() == HOSTILE
    before, alpha = explorer.evaluate(DRAWING), explorer.get_by_role("slider", name="α")
    alpha.press("ArrowRight")
    expect(product(explorer)).to_have_text("0.0319")
    expect(explorer.get_by_role("textbox", name="α, typed")).to_have_value("0.51")
    assert explorer.evaluate(DRAWING) != before
    alpha.press("Home")
    expect(explorer.get_by_role("alert")).to_contain_text("ValueError: too <small>")
    alpha.press("End")
    expect(product(explorer)).to_have_text("0.0625")
    expect(explorer.get_by_role("alert")).to_have_count(0)


def test_a_typed_value_is_drawn_or_refused(explorer):
    alpha = type_in(explorer, "α", "0.374")
    h = type_in(explorer, "h", "1/20")
    expect(product(explorer)).to_have_text("0.0187")  # 0.374 / 20, though no handle rests there
    expect(explorer.get_by_role("slider", name="h")).to_have_attribute("aria-valuetext", "1/20")
    type_in(explorer, "α", "7")
    expect(explorer.get_by_role("alert")).to_contain_text("α must lie between 0.25 and 1")
    expect(alpha).to_have_value("0.374")
    expect(h).to_have_value("1/20")
    expect(product(explorer)).to_have_text("0.0187")


def test_run_all_shows_one_picture_and_no_solution(opened, explorer):
    expect(opened.locator(".crfde-still")).to_be_hidden()
    answer = opened.locator(".jp-OutputArea").get_by_text("the answer")
    expect(answer).to_have_count(1)
    expect(answer).to_be_hidden()
    opened.get_by_text("Show the solution’s output").click()
    expect(answer).to_be_visible()
    assert accessibility_faults(opened, ".crfde-live") == []


def test_a_changed_number_gets_a_note_and_the_kernel_can_go(page, lab):
    lab.open(page, "changed.ipynb")
    explorer = run_all(page, lab)
    expect(page.locator(".crfde-changed")).to_contain_text("“99% is left” no longer holds")
    expect(page.get_by_text("the run goes on")).to_be_visible()

    lab.open(page, "changed.ipynb")  # a new page on the same kernel needs the scripts too
    run_all(page, lab)
    lab.command(page, "docmanager:save")
    page.evaluate("jupyterapp.shell.currentWidget.sessionContext.shutdown()")
    press(explorer, "Fine")
    expect(explorer.get_by_role("alert")).to_contain_text("Run All Cells")

    lab.open(page, "changed.ipynb")
    expect(page.get_by_text("model not found")).to_have_count(1)  # JupyterLab has given up on it
    expect(page.get_by_text("model not found")).to_be_hidden()
    expect(page.locator(".crfde-still img")).to_be_visible()
    expect(page.get_by_text("Its sliders need a running kernel")).to_be_visible()


def test_an_explorer_is_drawn_though_it_ran_before_its_cell_was_shown(page, lab):
    # JupyterLab adds the cells of a long notebook to the page in its idle moments.
    page.add_init_script("""
        const whenIdle = requestIdleCallback, waiting = [];
        window.requestIdleCallback = task =>
            document.querySelector('.myst') ? waiting.push(task) : whenIdle(task);
        window.becomeIdle = () => waiting.forEach(task => (requestIdleCallback = whenIdle)(task));
    """)
    lab.open(page, "long.ipynb")
    lab.command(page, "notebook:run-all-cells")
    page.wait_for_function("""() => jupyterapp.shell.currentWidget.content.widgets.at(-1)
        .outputArea?.node.querySelector('crfde-frame')""")
    expect(page.locator("crfde-frame")).to_have_count(0)
    page.evaluate("becomeIdle()")
    page.locator(".crfde-live").scroll_into_view_if_needed()
    expect(product(page.locator(".crfde-live"))).to_have_text("0.0312")


def test_an_exported_page_shows_its_figure_offline(page, folder, tmp_path):
    command = [sys.executable, "-m", "nbconvert", "--execute", "--to=html", folder / CHAPTER]
    subprocess.run([*command, f"--output-dir={tmp_path}"], check=True, capture_output=True)
    visit(page, tmp_path / "01_sample.html")
    assert page.locator(".crfde-still img").bounding_box()["width"] > 500
