"""Settings, from the environment. Each is `PLIMSOLL_<NAME>`, except `DATABASE_URL`."""

import os
from pathlib import Path
from typing import Literal, Self

import platformdirs
from pydantic import Field, model_validator
from pydantic_settings import BaseSettings, SettingsConfigDict


def running_as_root() -> bool:
    return hasattr(os, "geteuid") and os.geteuid() == 0


def _default_data_dir() -> Path:
    # Postgres will not run as root, and no other user may enter root's home.
    return Path("/var/lib/plimsoll") if running_as_root() else platformdirs.user_data_path("plimsoll", False)


class Settings(BaseSettings):
    model_config = SettingsConfigDict(
        env_prefix="PLIMSOLL_", env_ignore_empty=True, populate_by_name=True, allow_inf_nan=False
    )

    database_url: str | None = Field(default=None, validation_alias="DATABASE_URL", repr=False)
    data_dir: Path = Field(default_factory=_default_data_dir)

    host: str = "127.0.0.1"
    port: int = Field(default=8000, ge=0, le=65535)
    web_processes: int = Field(default=1, ge=1, le=64)
    trusted_proxies: str = "127.0.0.1,::1"  # whose X-Forwarded-For and X-Forwarded-Proto are believed
    session_idle_hours: float = Field(default=12, gt=0)
    session_days: float = Field(default=14, gt=0)
    secure_cookies: bool = False  # forced on; they are always secure on requests that came over TLS

    workers: int = Field(default=min(2, os.cpu_count() or 1), ge=0, le=64)
    max_queued_runs: int = Field(default=10, ge=1)  # unfinished runs for each user
    run_time_limit_s: float = Field(default=600, gt=0)
    max_attempts: int = Field(default=3, ge=1)  # at a run whose worker keeps dying
    heartbeat_s: float = Field(default=5, gt=0)
    worker_timeout_s: float = Field(default=20, gt=0)  # a worker silent for this long is taken for dead

    # With "auto", a terminal gets warnings as text, and anything else gets every event as JSON.
    log_format: Literal["auto", "text", "json"] = "auto"
    log_level: Literal["auto", "debug", "info", "warning", "error"] = "auto"

    @model_validator(mode="after")
    def _allows_a_late_heartbeat(self) -> Self:
        if self.worker_timeout_s < 2 * self.heartbeat_s:
            raise ValueError("PLIMSOLL_WORKER_TIMEOUT_S must be at least twice PLIMSOLL_HEARTBEAT_S")
        return self

    def as_environment(self) -> dict[str, str]:
        """What gives a child process these same settings."""
        return {variable(name): str(value) for name, value in self.model_dump(exclude_none=True).items()}


def variable(name: str) -> str:
    """The environment variable behind a setting."""
    return "DATABASE_URL" if name.lower() == "database_url" else f"PLIMSOLL_{name.upper()}"
