"""Problems that are posed for a score, and each person's first try at them."""

import sqlalchemy as sa
from alembic import op

revision = "0003"
down_revision = "0002"


def upgrade() -> None:
    op.create_table(
        "problems",
        sa.Column("key", sa.Text, primary_key=True),
        sa.Column("chat_id", sa.BigInteger, nullable=False),
        sa.Column("topic", sa.Text, nullable=False),
        sa.Column("poll_id", sa.Text),
        sa.Column("options", sa.JSON, nullable=False),
        sa.Column("is_closed", sa.Boolean, nullable=False),
        sa.Column("at", sa.Double, nullable=False),
    )
    op.create_index("problems_by_poll", "problems", ["poll_id"])
    op.create_table(
        "tries",
        sa.Column("problem_key", sa.Text, primary_key=True),
        sa.Column("person_id", sa.BigInteger, primary_key=True, autoincrement=False),
        sa.Column("chat_id", sa.BigInteger, nullable=False),
        sa.Column("name", sa.Text, nullable=False),
        sa.Column("topic", sa.Text, nullable=False),
        sa.Column("is_right", sa.Boolean),
        sa.Column("mistake", sa.Text),
        sa.Column("at", sa.Double, nullable=False),
        sa.Column("active_at", sa.Double, nullable=False),
    )
    op.create_index("tries_by_chat", "tries", ["chat_id", "at"])
    op.create_index("tries_by_person", "tries", ["person_id", "chat_id"])
