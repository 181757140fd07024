"""A school's files: saving one, opening a damaged one, and merging a newer copy."""
