"""The browser's own clock, because Playwright's watching for an element is late and slows the page."""

from playwright.sync_api import Page

# From the click, across any pages between, until the frame that first holds the awaited element has been drawn.
_SCRIPT = """
addEventListener("click", () => sessionStorage.setItem("clicked", Date.now()), true);
new MutationObserver(() => {
    const awaited = sessionStorage.getItem("awaited");
    if (!awaited || !document.querySelector(awaited)) return;
    sessionStorage.removeItem("awaited");
    requestAnimationFrame(() => setTimeout(() => console.debug(Date.now() - sessionStorage.getItem("clicked"))));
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
    page.evaluate("(css) => sessionStorage.setItem('awaited', css)", awaited)
    with page.expect_console_message(lambda message: message.type == "debug") as waited_ms:
        page.click(button)
    return float(waited_ms.value.text) / 1000
