"""Run the named benchmarks, or all of them, and print their figures as a Markdown table."""

import sys
from importlib import import_module

NAMES = ("tables", "docking", "jettison", "containers", "container_roll", "bulk", "workers", "fleet")


def main(names: list[str]) -> int:
    if unknown := set(names) - set(NAMES):
        print(f"No benchmark named {', '.join(sorted(unknown))}. Choose from {', '.join(NAMES)}.")
        return 2
    print("| Benchmark | Measured | Target | Met |\n|---|---|---|---|")
    missed = 0
    for name in names or NAMES:
        for figure in import_module(f"benchmarks.{name}").measure():
            missed += figure.met is not None and not figure.met
            met = "" if figure.met is None else "yes" if figure.met else "**no**"
            print(f"| {figure.name} | {figure.measured} | {figure.target} | {met} |", flush=True)
    return 1 if missed else 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
