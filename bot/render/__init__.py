"""Solutions as text, Telegram HTML, JSON, pictures and workbooks."""
