import os

import pytest

from bot.settings import Settings, SettingsError


@pytest.fixture(autouse=True)
def bare_environment(monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)
    for name in [name for name in os.environ if name.startswith("PVBOT_")]:
        monkeypatch.delenv(name)


def test_defaults():
    settings = Settings.load()
    assert (settings.token, settings.messages_per_second, settings.listen) == (None, 30, None)
    assert settings.database_url.startswith("sqlite:///")


def test_the_environment_comes_before_the_env_file(tmp_path, monkeypatch):
    (tmp_path / ".env").write_text("PVBOT_LISTEN=[::1]:81\nPVBOT_TOKEN=1:a\nOTHER=x\n")
    monkeypatch.setenv("PVBOT_TOKEN", "2:hidden")
    settings = Settings.load()
    assert (settings.token.get_secret_value(), settings.listen) == ("2:hidden", ("::1", 81))
    assert "hidden" not in repr(settings)


def test_a_token_file_may_end_in_a_newline(tmp_path, monkeypatch):
    (tmp_path / "token").write_text("1:a\r\n")
    monkeypatch.setenv("PVBOT_TOKEN_FILE", "token")
    assert Settings.load().token.get_secret_value() == "1:a"


@pytest.mark.parametrize(
    ("name", "value", "words"),
    [
        ("TOKEN", "hidden", "malformed"),
        ("TOKEN_FILE", "hidden", "Cannot read PVBOT_TOKEN_FILE"),
        ("API_URL", "hidden:8081", "PVBOT_API_URL"),
        ("API_URL", "http://127.0.0.1:hidden", "PVBOT_API_URL"),
        ("LISTEN", "hidden:99999", "host:port"),
        ("MESSAGES_PER_SECOND", "-1", "PVBOT_MESSAGES_PER_SECOND"),
        ("WEBHOOK_URL", "https://127.0.0.1/hidden", "PVBOT_WEBHOOK_SECRET"),
    ],
)
def test_a_bad_value_is_named_and_not_quoted(monkeypatch, name, value, words):
    monkeypatch.setenv(f"PVBOT_{name}", value)
    with pytest.raises(SettingsError, match=words) as raised:
        Settings.load()
    assert "hidden" not in str(raised.value)
