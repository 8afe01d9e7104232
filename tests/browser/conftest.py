"""A real browser against the real server. Any console error, script error or request to another host fails."""

from urllib.parse import urlsplit

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.support import browser as chromium
from tests.support.accounts import username_of

PATIENCE_MS = 60_000  # only ever spent when something is wrong

expect.set_options(timeout=PATIENCE_MS)


@pytest.fixture(scope="module")
def browser():
    # Not for the whole session: Playwright occupies this thread's event loop while it lives.
    with sync_playwright() as playwright:
        launched = chromium.launch(playwright)
        yield launched
        launched.close()


@pytest.fixture
def allowed_statuses():
    """Chromium logs every 4xx answer as an error. A test that means to get one adds it here."""
    return {409, 422}  # a form that comes back with its conflict or its mistakes


@pytest.fixture
def open_page(browser, allowed_statuses):
    """`open_page(url, color_scheme="dark")`: a page with its own cookies. Options go to `new_context`."""
    contexts, faults = [], []

    def on_console(message):
        if message.type == "error":
            faults.append(f"Console: {message.text} at {message.location['url']}")

    def make(url, **options):
        def on_request(request):
            target = urlsplit(request.url)
            if target.scheme not in ("data", "blob") and target.netloc != urlsplit(url).netloc:
                faults.append(f"Request to another host: {request.url}")

        context = browser.new_context(base_url=url, **{"viewport": {"width": 1366, "height": 900}} | options)
        context.set_default_timeout(PATIENCE_MS)
        context.on("console", on_console)
        context.on("weberror", lambda failure: faults.append(f"Script: {failure.error}"))
        context.on("request", on_request)
        contexts.append(context)
        return context.new_page()

    yield make
    for context in contexts:
        context.close()
    meant = [f"{words} {status}" for status in allowed_statuses for words in ("status of", "Error Code")]
    assert [fault for fault in faults if not any(words in fault for words in meant)] == []


@pytest.fixture
def page(open_page, server):
    """Not signed in. Addresses may be relative: `page.goto("/vessels")`."""
    return open_page(server.url)


@pytest.fixture
def sign_in(page, server):
    """`sign_in("officer")` signs `page` in, as somebody else if need be, and returns it."""

    def enter(role="officer", on=page):
        username = username_of(role)
        on.context.clear_cookies()
        on.goto("/sign-in")
        on.fill("[name=username]", username)
        on.fill("[name=password]", server.passwords[username])
        on.press("[name=password]", "Enter")
        on.wait_for_url(lambda url: "/sign-in" not in url)
        return on

    return enter
