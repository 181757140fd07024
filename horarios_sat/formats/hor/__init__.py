"""The record format, for problems (.hor) and solutions (.sol)."""
