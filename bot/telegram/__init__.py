"""The Telegram transport: intake, lanes of work, and sending."""
