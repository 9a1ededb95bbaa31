"""The durable inbox and outbox.

Both are divided into lanes, one for each chat. A lane is worked in order, by one process at a time.
"""
