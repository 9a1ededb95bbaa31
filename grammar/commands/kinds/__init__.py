"""One builder for each kind of problem: facts in, a typed query out."""
