"""The rival: python-telegram-bot as it comes, with 8 workers, one reply and no storage."""

import os
import sys

from telegram.ext import Application, MessageHandler, filters


async def reply(update, _):
    await update.message.reply_html(sys.argv[1])


if __name__ == "__main__":
    origin = os.environ["PVBOT_API_URL"]
    builder = Application.builder().token(os.environ["PVBOT_TOKEN"]).concurrent_updates(8)
    application = builder.base_url(f"{origin}/bot").base_file_url(f"{origin}/file/bot").build()
    application.add_handler(MessageHandler(filters.TEXT, reply))
    application.run_polling()
