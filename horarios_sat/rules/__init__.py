"""A file for each family of rules: record, sentence, direct check and limits."""
