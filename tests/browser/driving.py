"""What a user does to a page, and what an accessibility audit finds on it."""

from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect


def control(page, name):
    return page.locator(f'[name="{name}"]:not([type=hidden])')


def fill(page, prefix, **values):
    for name, value in values.items():
        control(page, prefix + name).fill(value)


def choose(page, prefix, **values):
    for name, value in values.items():
        control(page, prefix + name).select_option(value)


def press(page, words):
    page.get_by_role("button", name=words, exact=True).click()


def paste(page, grid, text, button="Use these rows"):
    page.locator(grid).get_by_role("button", name="Paste or upload").click()
    page.fill("#import-text", text.replace(",", "\t"))
    press(page, button)
    expect(page.locator("#import-text")).to_be_hidden()


def serious_findings(page):
    return [
        f"{page.url}: {fault['help']}: {fault['nodes'][0]['html'][:200]}"
        for fault in Axe().run(page).response["violations"]
        if fault["impact"] in ("serious", "critical")
    ]
