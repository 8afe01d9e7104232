"""Finding Chromium. `python -m tests.support.browser` obtains one if there is none."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

_NAMES = ("chromium", "chromium-browser", "google-chrome", "google-chrome-stable")
_QUIET = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--disable-quic",
    "--disable-gpu",
    "--no-first-run",
]


def installed():
    """The one that PLIMSOLL_BROWSER names, or else one on the PATH."""
    return os.environ.get("PLIMSOLL_BROWSER") or next(filter(None, map(shutil.which, _NAMES)), None)


def launch(playwright):
    return playwright.chromium.launch(executable_path=installed(), args=_QUIET)


def obtain():
    from playwright.sync_api import sync_playwright

    if installed():
        return
    with sync_playwright() as playwright:
        if Path(playwright.chromium.executable_path).exists():
            return
    as_root = hasattr(os, "geteuid") and os.geteuid() == 0
    has_apt = shutil.which("apt-get")
    with_libraries = ["--with-deps"] if as_root and has_apt else []
    if _succeeds(sys.executable, "-m", "playwright", "install", *with_libraries, "chromium"):
        return
    apt = [*([] if as_root else ["sudo"]), "env", "DEBIAN_FRONTEND=noninteractive", "apt-get", "-qq"]
    if has_apt and _succeeds(*apt, "update") and _succeeds(*apt, "install", "-y", "chromium"):
        return
    sys.exit("The tests need Chromium or Chrome. Put it on the PATH, or name it in PLIMSOLL_BROWSER.")


def _succeeds(*command):
    try:
        return subprocess.run(command, timeout=600).returncode == 0
    except (OSError, subprocess.TimeoutExpired):
        return False


if __name__ == "__main__":
    obtain()
