"""Settings, from the environment. Each is `PLIMSOLL_<NAME>`, except `DATABASE_URL`."""

from pydantic import Field
from pydantic_settings import BaseSettings, SettingsConfigDict


class Settings(BaseSettings):
    model_config = SettingsConfigDict(env_prefix="PLIMSOLL_", env_ignore_empty=True, populate_by_name=True)

    database_url: str | None = Field(default=None, validation_alias="DATABASE_URL")
    session_idle_hours: float = Field(default=12, gt=0)
    session_days: float = Field(default=14, gt=0)
    secure_cookies: bool = False  # forced on; they are always secure on requests that came over TLS
    max_queued_runs: int = Field(default=10, ge=1)  # unfinished runs for each user
    run_time_limit_s: float = Field(default=600, gt=0)
