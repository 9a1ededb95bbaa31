"""The operator's settings, from the environment or `.env`."""

import re
from contextlib import suppress
from pathlib import Path
from typing import Annotated, NamedTuple, Self
from urllib.parse import urlsplit

from platformdirs import user_data_path
from pydantic import Field, SecretStr, ValidationError, field_validator, model_validator
from pydantic_settings import BaseSettings, NoDecode, SettingsConfigDict

_TELEGRAM = "https://api.telegram.org"

NO_TOKEN = "No token: send /newbot to @BotFather in Telegram, and set PVBOT_TOKEN to what it gives."
REJECTED_TOKEN = "Telegram rejected the token: copy it again from @BotFather (/mybots, API Token)."
UNKNOWN_BOT = "The server knows no such bot (404): check the token, and PVBOT_API_URL if it is set."


class SettingsError(Exception):
    """The message is one line for an operator. It never quotes a value, which may be a secret."""


class Address(NamedTuple):
    host: str
    port: int


def _default_database_url() -> str:
    return f"sqlite:///{user_data_path('pvbot', appauthor=False) / 'pvbot.db'}"


class Settings(BaseSettings):
    model_config = SettingsConfigDict(
        env_prefix="PVBOT_",
        env_file=".env",
        env_ignore_empty=True,
        extra="ignore",
        hide_input_in_errors=True,
    )

    token: SecretStr | None = None  # once loaded, also what `token_file` holds
    token_file: Path | None = None
    api_url: str = _TELEGRAM
    database_url: str = Field(default_factory=_default_database_url, repr=False)
    webhook_url: str | None = None
    webhook_secret: SecretStr | None = None
    listen: Annotated[Address | None, NoDecode] = None
    metrics_listen: Annotated[Address | None, NoDecode] = None
    messages_per_second: float = Field(default=30, ge=0, allow_inf_nan=False)

    @property
    def is_api_self_hosted(self) -> bool:
        return self.api_url.rstrip("/") != _TELEGRAM

    @classmethod
    def load(cls) -> Self:
        """Raises SettingsError."""
        try:
            return cls()
        except ValidationError as error:
            fault = error.errors()[0]
            message = fault["msg"].removeprefix("Value error, ")
            name = f"PVBOT_{str(fault['loc'][0]).upper()}: " if fault["loc"] else ""
            raise SettingsError(f"{name}{message}.") from None
        except (OSError, UnicodeError):
            raise SettingsError("Cannot read .env: it must be readable UTF-8 text.") from None

    @field_validator("api_url", "webhook_url")
    @classmethod
    def _check_url(cls, url: str | None) -> str | None:
        if url is None:
            return None
        with suppress(ValueError):  # from a port that is no number
            parts = urlsplit(url)
            if parts.scheme in ("http", "https") and parts.hostname and parts.port != 0:
                return url
        raise ValueError("expected a URL such as https://host/path or http://127.0.0.1:8081")

    @field_validator("listen", "metrics_listen", mode="before")
    @classmethod
    def _read_address(cls, value: object) -> object:
        if not isinstance(value, str):
            return value
        host, _, port = value.rpartition(":")
        if not host or not port.isdecimal() or not 0 < int(port) < 65536:
            raise ValueError("expected host:port, such as 127.0.0.1:8080")
        return Address(host.strip("[]"), int(port))

    @model_validator(mode="after")
    def _read_token(self) -> Self:
        if self.token and self.token_file:
            raise ValueError("Set PVBOT_TOKEN or PVBOT_TOKEN_FILE, not both")
        if self.token_file:
            try:
                self.token = SecretStr(self.token_file.read_text("utf-8-sig", errors="replace"))
            except OSError as error:
                raise ValueError(f"Cannot read PVBOT_TOKEN_FILE: {error.strerror}") from None
        if self.token is not None:
            self.token = SecretStr(self.token.get_secret_value().strip())
            if not re.fullmatch(r"\d+:[\w-]+", self.token.get_secret_value(), re.ASCII):
                raise ValueError("The token is malformed: @BotFather's look like 123456:ABC-def")
        return self

    @model_validator(mode="after")
    def _require_secret(self) -> Self:
        secret = self.webhook_secret.get_secret_value() if self.webhook_secret else ""
        if self.webhook_url and not re.fullmatch(r"[\w-]{1,256}", secret, re.ASCII):
            raise ValueError(
                "A webhook needs PVBOT_WEBHOOK_SECRET: up to 256 letters, digits, _ or -, "
                "such as `openssl rand -hex 32` prints"
            )
        return self
