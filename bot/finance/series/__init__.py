"""The numbers behind charts, tables and schedules, got by varying a query and solving it again."""
