"""Timing a click by the browser's own clock, because Playwright looks for an element only now and then."""

from playwright.sync_api import Page

# From the click, across any pages between, until the frame that first holds the awaited element has been drawn.
_SCRIPT = """
addEventListener("click", () => sessionStorage.setItem("clicked", Date.now()), true);
new MutationObserver(() => {
    const awaited = sessionStorage.getItem("awaited");
    if (!awaited || !document.querySelector(awaited)) return;
    sessionStorage.removeItem("awaited");
    requestAnimationFrame(() => setTimeout(() => (window.waited = Date.now() - sessionStorage.getItem("clicked"))));
}).observe(document, {childList: true, subtree: true});
"""


def sign_in_with_stopwatch(page: Page, username: str, password: str) -> None:
    page.add_init_script(_SCRIPT)
    page.goto("/sign-in")
    page.fill("[name=username]", username)
    page.fill("[name=password]", password)
    page.press("[name=password]", "Enter")
    page.wait_for_url("/")


def seconds_from_click(page: Page, button: str, awaited: str) -> float:
    """Both are CSS selectors."""
    page.evaluate("(css) => { delete window.waited; sessionStorage.setItem('awaited', css); }", awaited)
    page.click(button)
    page.wait_for_selector(awaited)
    page.wait_for_timeout(50)
    while (waited_ms := page.evaluate("window.waited")) is None:
        page.wait_for_timeout(50)
    return float(waited_ms) / 1000
