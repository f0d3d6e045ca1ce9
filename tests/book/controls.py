"""Uses of the sample explorer's buttons, which must work alike on the site and in JupyterLab."""

import csv

import pytest
from playwright.sync_api import expect

from tests.book.browser import PATIENCE_SECONDS
from tests.book.sample import HOSTILE

expect.set_options(timeout=1000 * PATIENCE_SECONDS)


def press(explorer, name):
    explorer.get_by_role("button", name=name, exact=True).click()


def product(explorer):
    return explorer.locator(".crfde-readout b").last


def show_me(page, explorer):
    answer = explorer.get_by_text("It is 0.125, not 0.0312.")
    expect(answer).to_be_hidden()
    press(explorer, "Show me")
    expect(product(explorer)).to_have_text("0.125")
    expect(explorer.get_by_role("slider", name="h")).to_have_attribute("aria-valuetext", "1/8")
    description = explorer.get_attribute("aria-label")
    assert "At α = 1, h = 1/8." in description and "product = 0.125" in description
    expect(answer).to_be_hidden()
    explorer.get_by_text("Answer").click()
    expect(answer).to_be_visible()
    press(explorer, "Fine")
    expect(product(explorer)).to_have_text("0.0156")


def play(page, explorer):
    press(explorer, "Play")
    expect(product(explorer)).to_have_text("0.0625")
    expect(explorer.get_by_role("button", name="Play")).to_be_visible()


def pin(page, explorer):
    curves = explorer.locator(".crfde-plot").first.locator(".scatterlayer .trace")
    before = curves.count()
    press(explorer, "Pin")
    press(explorer, "Show me")
    expect(product(explorer)).to_have_text("0.125")
    expect(explorer).to_contain_text("Pinned: α = 0.5, h = 1/16")
    ends = "plot => plot.data.filter(trace => !trace.fill).map(trace => trace.y.at(-1))"
    assert explorer.locator(".crfde-plot").first.evaluate(ends) == pytest.approx([1 / 16, 1 / 8])
    press(explorer, "Unpin")
    expect(curves).to_have_count(before)


def present(page, explorer):
    tick, width = explorer.locator(".xtick text").first, explorer.bounding_box()["width"]
    press(explorer, "Present")
    expect(tick).to_have_css("font-size", "19.2px")
    page.wait_for_function("document.fullscreenElement?.clientWidth > 0.98 * innerWidth")
    expect(explorer.get_by_role("button", name="Close")).to_be_in_viewport(ratio=1)
    press(explorer, "Close")
    expect(tick).to_have_css("font-size", "12px")
    assert explorer.bounding_box()["width"] == pytest.approx(width, abs=20)


def present_where_full_screen_is_refused(page, explorer):
    explorer.evaluate("figure => { figure.requestFullscreen = () => Promise.reject() }")
    press(explorer, "Present")
    expect(explorer.locator(".xtick text").first).to_have_css("font-size", "19.2px")
    box, window = explorer.bounding_box(), page.viewport_size
    assert [box[side] for side in window] == pytest.approx(list(window.values()), abs=20)
    page.keyboard.press("Escape")
    expect(explorer.locator(".xtick text").first).to_have_css("font-size", "12px")


def data(page, explorer):
    with page.expect_download() as download:
        press(explorer, "Data")
    with open(download.value.path(), encoding="utf-8-sig", newline="") as file:
        rows = list(csv.DictReader(file))
    curve = [(float(row["x"]), float(row["y"])) for row in rows if row["curve"] == "'" + HOSTILE]
    assert download.value.suggested_filename == "powers.csv" and len(curve) == 33
    assert [y for _, y in curve] == pytest.approx([x**0.5 / 16 for x, _ in curve], abs=1e-4)
    assert float(rows[-1]["z"]) == pytest.approx(1) and rows[0]["setting"] == "α = 0.5, h = 1/16"


def zoom(page, explorer):
    plot = explorer.locator(".crfde-plot").first
    plot.scroll_into_view_if_needed()
    box, ticks = plot.locator(".nsewdrag").bounding_box(), plot.locator(".xtick text")
    whole = ticks.all_text_contents()
    page.mouse.move(box["x"] + 0.42 * box["width"], box["y"] + 0.4 * box["height"])
    page.mouse.down()
    page.mouse.move(box["x"] + 0.58 * box["width"], box["y"] + 0.9 * box["height"], steps=4)
    page.mouse.up()
    expect(ticks).to_have_text(["0.45", "0.5", "0.55"])
    press(explorer, "Show me")
    expect(product(explorer)).to_have_text("0.125")
    expect(ticks).to_have_text(["0.45", "0.5", "0.55"])
    press(explorer, "Zoom out")
    expect(ticks).to_have_text(whole)


CONTROLS = [show_me, play, pin, present, present_where_full_screen_is_refused, data, zoom]
