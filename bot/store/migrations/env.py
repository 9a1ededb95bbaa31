"""Alembic runs this, in the transaction that Database.migrate has opened."""

from alembic import context

context.configure(connection=context.config.attributes["connection"])
context.run_migrations()
