"""`python -m app` is the `plimsoll` command. `serve` starts its workers this way."""

from app.cli import main

if __name__ == "__main__":
    main()
