"""The inbox, the outbox, and what paces them."""

import sqlalchemy as sa
from alembic import op

revision = "0001"
down_revision = None

_SERIAL = sa.BigInteger().with_variant(sa.Integer, "sqlite")


def upgrade() -> None:
    op.create_table(
        "inbox",
        sa.Column("id", _SERIAL, primary_key=True),
        sa.Column("lane", sa.BigInteger, nullable=False, index=True),
        sa.Column("update_id", sa.BigInteger, nullable=False),
        sa.Column("sender_id", sa.BigInteger, nullable=False),
        sa.Column("kind", sa.Text, nullable=False),
        sa.Column("payload", sa.Text, nullable=False),
        sa.Column("received_at", sa.Double, nullable=False),
        sa.Column("attempts", sa.Integer, nullable=False),
        sqlite_autoincrement=True,
    )
    op.create_table(
        "outbox",
        sa.Column("id", _SERIAL, primary_key=True),
        sa.Column("lane", sa.BigInteger, nullable=False, index=True),
        sa.Column("method", sa.Text, nullable=False),
        sa.Column("parameters", sa.Text, nullable=False),
        sa.Column("content", sa.LargeBinary),
        sa.Column("tag", sa.Text),
        sa.Column("made_at", sa.Double, nullable=False),
        sa.Column("attempts", sa.Integer, nullable=False),
        sa.Column("not_before", sa.Double, nullable=False),
        sqlite_autoincrement=True,
    )
    op.create_table(
        "seen",
        sa.Column("key", sa.Text, primary_key=True),
        sa.Column("expires_at", sa.Double, nullable=False, index=True),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "pace",
        sa.Column("lane", sa.BigInteger, primary_key=True, autoincrement=False),
        sa.Column("sent_at", sa.JSON, nullable=False),
        sa.Column("expires_at", sa.Double, nullable=False),
    )
