"""The manual, from the same Markdown files as in the repository."""

import re
from dataclasses import dataclass
from functools import cache

from fastapi import APIRouter, Response
from markdown_it import MarkdownIt
from markupsafe import Markup

from app import resources
from app.store.refusals import NotFound
from app.web.visit import Page

router = APIRouter(prefix="/help")


@dataclass(frozen=True)
class _Topic:
    title: str
    html: Markup


@router.get("")
def contents(visit: Page) -> Response:
    return visit.redirect("/help/README.md")


@router.get("/{name:path}")
def topic(visit: Page, name: str) -> Response:
    if name in _pictures():
        return Response((resources.DOCS / name).read_bytes(), media_type="image/png")
    found = _topics().get(name if name.endswith(".md") else f"{name}.md")
    if found is None:
        raise NotFound("The manual has no such page.")
    return visit.page("help.html", topic=found, menu=_menu(), current=name.removesuffix(".md") + ".md")


@cache
def _pictures() -> set[str]:
    return {path.relative_to(resources.DOCS).as_posix() for path in resources.DOCS.rglob("*.png")}


@cache
def _topics() -> dict[str, _Topic]:
    pages = resources.DOCS.rglob("*.md")
    return {
        page.relative_to(resources.DOCS).as_posix(): _render(page.read_text(encoding="utf-8"))
        for page in pages
    }


@cache
def _menu() -> list[tuple[str, list[tuple[str, str]]]]:
    """The contents page's headings, each with the (words, page) of its links."""
    parts = re.split(r"^## (.+)$", (resources.DOCS / "README.md").read_text(encoding="utf-8"), flags=re.M)[1:]
    links = (re.findall(r"\[([^\]]+)\]\(([^)]+\.md)\)", text) for text in parts[1::2])
    return list(zip(parts[::2], links, strict=True))


def _render(text: str) -> _Topic:
    markdown = MarkdownIt("commonmark", {"html": False}).enable("table")
    tokens = markdown.parse(text)
    for index, token in enumerate(tokens):
        if token.type == "heading_open":  # the anchors that a repository's viewer gives
            token.attrSet("id", re.sub(r"[^\w\- ]", "", tokens[index + 1].content.lower()).replace(" ", "-"))
    html = markdown.renderer.render(tokens, markdown.options, {})
    html = html.replace("<table>", '<div class="scroll" tabindex="0"><table>').replace(
        "</table>", "</table></div>"
    )
    return _Topic(text.partition("\n")[0].lstrip("# "), Markup(html.replace("<pre>", '<pre tabindex="0">')))
