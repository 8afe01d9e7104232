import pytest
from typer.testing import CliRunner

from app.cli import cli


@pytest.fixture
def command():
    """`command("user", "list", database_url=url)` runs it in this process, which is quicker than a new one."""

    def run(*arguments, stdin=None, database_url=None, **variables):
        environment = {"DATABASE_URL": database_url} | variables
        return CliRunner().invoke(cli, list(map(str, arguments)), stdin, environment, catch_exceptions=False)

    return run
