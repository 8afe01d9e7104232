"""The manual has no dead link, whether it is read in the repository or in the app's Help."""

import re
from functools import cache
from pathlib import Path
from urllib.parse import unquote, urljoin, urlsplit

import pytest
from markdown_it import MarkdownIt

ROOT = Path(__file__).parents[2]
DOCS = ROOT / "docs"
MANUAL = sorted(DOCS.rglob("*.md"))


@cache
def tokens_of(page):
    return MarkdownIt("commonmark").enable("table").parse(page.read_text(encoding="utf-8"))


def links_of(page):
    """The (file, anchor) of each link and picture that does not lead to another site."""
    inline = [child for token in tokens_of(page) for child in token.children or []]
    targets = [urlsplit(target) for one in inline if (target := one.attrGet("href") or one.attrGet("src"))]
    return [
        ((page.parent / unquote(target.path)).resolve() if target.path else page, unquote(target.fragment))
        for target in targets
        if not target.scheme
    ]


def anchors_of(page):
    tokens = tokens_of(page)
    headings = [tokens[at + 1].content for at, token in enumerate(tokens) if token.type == "heading_open"]
    return {re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", [ROOT / "README.md", *MANUAL], ids=lambda page: str(page.relative_to(ROOT)))
def test_every_link_leads_to_a_file_and_a_heading(page):
    dead = [
        f"{file}#{anchor}"
        for file, anchor in links_of(page)
        if not file.exists() or (anchor and anchor not in anchors_of(file))
    ]
    assert dead == []


def test_the_contents_list_every_page():
    contents = DOCS / "README.md"
    assert set(MANUAL) - {file for file, _ in links_of(contents)} == {contents}


def test_help_serves_whatever_the_manual_and_the_templates_link_to(client):
    officer = client("officer")
    fetch = cache(officer.get)
    wanted = set()
    for template in (ROOT / "templates").rglob("*.html"):
        wanted |= set(re.findall(r'href="(/help/[^"{]+)"', template.read_text(encoding="utf-8")))
    for page in MANUAL:
        address = f"/help/{page.relative_to(DOCS).as_posix()}"
        article = fetch(address).text.partition("<article")[2].partition("</article>")[0]
        assert "<h1" in article, address
        wanted |= {urljoin(address, target) for target in re.findall(r'(?:href|src)="([^":]+)"', article)}

    def is_served(target):
        address, _, anchor = target.partition("#")
        return fetch(address).status_code == 200 and (not anchor or f'id="{anchor}"' in fetch(address).text)

    assert [target for target in sorted(wanted) if not is_served(target)] == []


@pytest.mark.parametrize("role", ["officer", "dockmaster", "superintendent", "admin"])
def test_each_home_page_leads_to_its_own_tutorial(client, role):
    user = client(role)
    address = re.search(r'href="(/help/tutorials/[^"]+)"', user.get("/").text)[1]
    assert "five minutes" in user.get(address).text
