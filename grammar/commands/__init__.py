"""Commands: words are tagged, parsed into clauses, given roles, and built into a query."""
