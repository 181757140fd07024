"""A school as tables of text cells, and what typing in those cells does to its statements."""
