"""Each chat's settings, and recent exchanges."""

import sqlalchemy as sa
from alembic import op

revision = "0002"
down_revision = "0001"


def upgrade() -> None:
    op.create_table(
        "chats",
        sa.Column("chat_id", sa.BigInteger, primary_key=True, autoincrement=False),
        sa.Column("numbers", sa.Text),
        sa.Column("currency", sa.Text),
        sa.Column("decimals", sa.Integer),
        sa.Column("detail", sa.Text),
        sa.Column("answers_unaddressed", sa.Boolean),
        sa.Column("is_greeted", sa.Boolean),
        sa.Column("left_at", sa.Double),
    )
    op.create_table(
        "exchanges",
        sa.Column("key", sa.Text, primary_key=True),
        sa.Column("chat_id", sa.BigInteger, nullable=False),
        sa.Column("topic_id", sa.BigInteger),
        sa.Column("asker_id", sa.BigInteger, nullable=False),
        sa.Column("question_id", sa.BigInteger),
        sa.Column("answer_id", sa.BigInteger),
        sa.Column("kind", sa.Text, nullable=False),
        sa.Column("at", sa.Double, nullable=False),
        sa.Column("asked_at", sa.Double, nullable=False),
        sa.Column("is_current", sa.Boolean, nullable=False),
        sa.Column("result", sa.Text),
        sa.Column("data", sa.JSON, nullable=False),
    )
    op.create_index("exchanges_by_asker", "exchanges", ["asker_id", "chat_id", "at"])
    op.create_index("exchanges_by_chat", "exchanges", ["chat_id", "at"])
