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
    assert (settings.token, settings.listen) == ("2:hidden", ("::1", 81))
    assert "hidden" not in repr(settings)


def test_an_empty_value_is_not_set_and_a_name_may_be_in_lower_case(tmp_path, monkeypatch):
    (tmp_path / ".env").write_text("pvbot_token='1:a'\nPVBOT_LISTEN=\nPVBOT_API_URL\n")
    monkeypatch.setenv("PVBOT_TOKEN", "")
    monkeypatch.setenv("PVBOT_MESSAGES_PER_SECOND", "0")
    assert Settings.load() == Settings(token="1:a", messages_per_second=0)


def test_an_env_file_that_is_not_text_is_named(tmp_path):
    (tmp_path / ".env").write_text("PVBOT_TOKEN=1:a", encoding="utf-16")
    with pytest.raises(SettingsError, match=r"Cannot read \.env"):
        Settings.load()


def test_a_token_and_a_token_file_are_one_too_many():
    with pytest.raises(SettingsError, match="not both"):
        Settings.read({"PVBOT_TOKEN": "1:a", "PVBOT_TOKEN_FILE": "token"})


def test_a_token_file_may_end_in_a_newline(tmp_path, monkeypatch):
    (tmp_path / "token").write_text("1:a\r\n")
    monkeypatch.setenv("PVBOT_TOKEN_FILE", "token")
    assert Settings.load().token == "1:a"


@pytest.mark.parametrize(
    ("name", "value", "words"),
    [
        ("TOKEN", "hidden", "malformed"),
        ("TOKEN_FILE", "hidden", "Cannot read PVBOT_TOKEN_FILE"),
        ("API_URL", "hidden:8081", "PVBOT_API_URL"),
        ("API_URL", "http://127.0.0.1:hidden", "PVBOT_API_URL"),
        ("LISTEN", "hidden:99999", "host:port"),
        ("MESSAGES_PER_SECOND", "-1", "PVBOT_MESSAGES_PER_SECOND"),
        ("MESSAGES_PER_SECOND", "hidden", "PVBOT_MESSAGES_PER_SECOND"),
        ("MESSAGES_PER_SECOND", "nan", "PVBOT_MESSAGES_PER_SECOND"),
        ("MESSAGES_PER_SECOND", "inf", "PVBOT_MESSAGES_PER_SECOND"),
        ("WEBHOOK_URL", "https://127.0.0.1/hidden", "PVBOT_WEBHOOK_SECRET"),
    ],
)
def test_a_bad_value_is_named_and_not_quoted(monkeypatch, name, value, words):
    monkeypatch.setenv(f"PVBOT_{name}", value)
    with pytest.raises(SettingsError, match=words) as raised:
        Settings.load()
    assert "hidden" not in str(raised.value)
