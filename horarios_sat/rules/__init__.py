"""A file a rule family: its meaning, its direct check and its clauses."""
