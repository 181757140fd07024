"""A school in its own terms: bells, lessons counted in periods, and aims.

The readers of `.hor` files and of spreadsheets both turn these into sections and rules here.
"""
