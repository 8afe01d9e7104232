"""Pages under load: 20 signed-in users, 200 vessels, and first 10,000 and then 100,000 stored runs."""

import random
import statistics
import time
from collections import defaultdict
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from http.client import HTTPConnection
from urllib.parse import urlsplit

import httpx2

from benchmarks.figure import Figure
from benchmarks.fleet_data import VESSELS, add_runs, found_fleet
from tests.support.accounts import sign_in_with
from tests.support.postgres import Cluster, data_folder, sessions_of
from tests.support.processes import Server

USERS = 20
SIZES = (10_000, 100_000)
SECONDS = 40
MEAN_PAUSE_S = 1.0  # between one page and the next: far brisker than anyone reads
TARGET_MS = 150

Times = dict[str, list[float]]

_FILTERS = (
    "", "verdict=fail", "verdict=incomplete&type=docking", "review=approved", "review=submitted", "q=rauma",
    "q=nowhere", "q=voyage+{plan}", "vessel={vessel}", "vessel={vessel}&verdict=fail", "person={person}",
    "since=2023-03-01&until=2023-03-31", "before={run}",
)  # fmt: skip
_LISTS = (
    "/",
    "/plans",
    "/plans?only=failing",
    "/plans?q=rauma",
    "/vessels",
    "/vessels/{vessel}",
    "/plans/{plan}/history",
)
_PAGES: dict[str, Callable[[random.Random], str]] = {
    "List pages": lambda draw: draw.choice(_LISTS),
    "Search pages": lambda draw: f"/audit?{draw.choice(_FILTERS)}",
    "Result pages": lambda draw: "/runs/{run}",
}


def measure() -> list[Figure]:
    with (
        data_folder() as folder,
        Cluster(folder, durable=True).database() as url,
        sessions_of(url) as sessions,
    ):
        with sessions() as db:
            usernames = found_fleet(db, USERS)
        with Server("--workers", 0, database_url=url, web_processes=2) as server:
            cookies = [_cookie(server.url, username) for username in usernames]
            paced = []
            for size in SIZES:
                with sessions() as db:
                    plans = add_runs(db, size)
                _browse(server.url, cookies, size, plans, 8, 0.0)  # compiles templates and fills caches
                paced.append(_browse(server.url, cookies, size, plans, SECONDS, MEAN_PAUSE_S))
            flat_out = _browse(server.url, cookies, size, plans, SECONDS / 2, 0.0)
    return [*(_figure(name, *(times[name] for times in paced)) for name in _PAGES), _capacity(flat_out)]


def _cookie(url: str, username: str) -> str:
    with httpx2.Client(base_url=url, timeout=60) as http:
        sign_in_with(http, username)
        return "; ".join(f"{name}={value}" for name, value in http.cookies.items())


def _browse(url: str, cookies: list[str], runs: int, plans: int, seconds: float, pause_s: float) -> Times:
    """Every user asks for random pages until the time is up. No page is favoured, so no cache can flatter."""
    times: Times = defaultdict(list)
    end = time.monotonic() + seconds

    def user(number: int) -> None:
        draw, connection = (
            random.Random(f"{number} {runs} {seconds}"),
            HTTPConnection(urlsplit(url).netloc, timeout=60),
        )
        while time.monotonic() < end:
            time.sleep(draw.uniform(0, 2 * pause_s))
            kind = draw.choice(list(_PAGES))
            sizes = {"run": runs, "plan": plans, "vessel": VESSELS, "person": USERS}
            address = _PAGES[kind](draw).format(
                **{name: draw.randint(1, most) for name, most in sizes.items()}
            )
            start = time.perf_counter()
            connection.request("GET", address, headers={"Cookie": cookies[number], "Accept-Encoding": "gzip"})
            answer = connection.getresponse()
            answer.read()
            times[kind].append(1000 * (time.perf_counter() - start))
            assert answer.status == 200, f"{address}: {answer.status}"
        connection.close()

    with ThreadPoolExecutor(len(cookies)) as pool:
        list(pool.map(user, range(len(cookies))))
    return times


def _p95(times_ms: list[float]) -> float:
    return statistics.quantiles(times_ms, n=20)[-1]


def _figure(name: str, small: list[float], large: list[float]) -> Figure:
    before, after = _p95(small), _p95(large)
    return Figure(
        f"{name}, {USERS} users, 95th percentile",
        f"{after:.0f} ms at {SIZES[1]:,} runs; {before:.0f} ms at {SIZES[0]:,}",
        f"{TARGET_MS} ms, and at most twice",
        after <= TARGET_MS and after <= 2 * before,
    )


def _capacity(times: Times) -> Figure:
    every = [one for kind in times.values() for one in kind]
    return Figure(
        f"The same {USERS} users with no pause at all, {SIZES[1]:,} runs",
        f"{len(every) / (SECONDS / 2):.0f} pages a second; 95th percentile {_p95(every):.0f} ms",
        "none: this shows the capacity",
        None,
    )
