"""A school with its rules, its solutions, and the check that judges them with no solver."""
