"""The appendices keep up with the library and the chapters."""

import inspect
import re
from functools import cache
from urllib.parse import unquote

import pytest

import crfde_lib as cr
from crfde_lib import checks, display, paper, publish, theory
from crfde_lib.publish.api import INTERNAL_MEMBERS
from crfde_lib.publish.markup import chapter_number
from crfde_lib.solvers.registry import SOLVERS
from tests.book.conventions import cells, markdown, notebooks
from tests.book.sample import ROOT

BOOK = ROOT / "book"
REFERENCES = BOOK / "references.ipynb"
PAGES = [path for path in notebooks(ROOT) if path != REFERENCES]
OUTSIDE_LINK = re.compile(r"\[[^\[\]]*\]\((https?://(?:[^\s()]|\([^\s()]*\))+)\)")
CHAPTER_LINK = re.compile(r"\[(\d+[a-z]?)\]\((\w+\.ipynb)(?:#[\w-]+)?\)")
AUTHOR_AND_YEAR = re.compile(r"([A-Z][\w'-]+)(?: et al\.)? \(((?:19|20)\d\d)\)")
ENTRY = re.compile(r"- (?P<authors>.+?) \((?P<year>\d{4})\)\. \*?(?P<title>[^.*]+)")
MODULES = {"cr.": cr, "theory.": theory, "paper.": paper, "": display, "publish.": publish}


@cache
def text_of(path):
    return " ".join(markdown(path).split())


def outside_links(text):
    return {unquote(address) for address in OUTSIDE_LINK.findall(text)}


def entries():
    return [line for line in markdown(REFERENCES).splitlines() if line.startswith("- ")]


def cites(path, entry):
    """Say whether a page has an entry's link or, if it has none, its title or authors and year."""
    text = text_of(path)
    if links := outside_links(entry):
        return bool(links & outside_links(text))
    parts = ENTRY.match(entry)
    authors = re.sub(r"(?:-?[A-Z]\. ?)+", "", parts["authors"])
    unlinked = OUTSIDE_LINK.sub("", text)  # a link is to another work, though of the same year
    return parts["title"] in text or f"{authors} ({parts['year']})" in unlinked


def citing_chapters(entry):
    return [path for path in PAGES if chapter_number(path.name) and cites(path, entry)]


def test_the_reference_has_every_public_name_solver_and_limit(capsys):
    found = [cell for cell in cells(BOOK / "api.ipynb") if cell["cell_type"] == "code"]
    exec("\n".join(cell["source"] for cell in found), {})
    page = capsys.readouterr().out
    names = {prefix + name for prefix, module in MODULES.items() for name in module.__all__}
    names |= {f'"{name}"' for name in SOLVERS}
    listed = re.findall(r"^- \*\*`([^(`]+)", page, re.M)
    assert names - set(listed) == set()
    assert listed[0] == "cr.simulate"
    assert all(f"{most:,}" in page for name, most in vars(checks).items() if "MAX_" in name)
    assert "--without-solutions" in page
    assert "--plain" in page
    assert r"\>\>\>" not in page, "an example is shown as running text"
    assert not re.search(r"- `(ascending|stop_of|checked|read|tidied|texts?|check_linear)\(", page)


def test_the_members_that_the_reference_leaves_out_exist():
    public = {name: getattr(module, name) for module in MODULES.values() for name in module.__all__}
    for owner, members in INTERNAL_MEMBERS.items():
        assert members <= set(vars(public[owner])), owner


@pytest.mark.parametrize("path", PAGES, ids=lambda path: path.stem)
def test_every_source_that_a_page_cites_is_in_the_references(path):
    assert outside_links(text_of(path)) - outside_links(text_of(REFERENCES)) == set()
    for author, year in AUTHOR_AND_YEAR.findall(OUTSIDE_LINK.sub("", text_of(path))):
        assert any(author in entry and f"({year})" in entry for entry in entries()), (author, year)


def test_every_entry_is_cited():
    assert [entry for entry in entries() if not any(cites(path, entry) for path in PAGES)] == []


def test_an_entry_names_the_chapters_that_cite_it():
    for entry in entries():
        named = [name for _, name in CHAPTER_LINK.findall(entry)]
        assert named == [path.name for path in citing_chapters(entry)], entry


@pytest.mark.parametrize("page", ["notation", "api", "references"])
def test_a_chapter_number_leads_to_that_chapter(page):
    for number, name in CHAPTER_LINK.findall(markdown(BOOK / f"{page}.ipynb")):
        assert number == chapter_number(name)


def test_the_notation_names_code_that_exists():
    names = set(re.findall(r"`(\w+_\w+)`", markdown(BOOK / "notation.ipynb")))
    known = {*cr.__all__, *theory.__all__, *dir(SOLVERS["amg"])}
    assert names - known - set(inspect.signature(cr.Problem).parameters) == set()
