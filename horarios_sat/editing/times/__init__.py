"""Edits of days, weeks, bells and availability."""
