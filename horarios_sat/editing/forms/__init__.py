"""Edits of rules and aims, through forms that are made from their records."""
