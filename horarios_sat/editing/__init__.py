"""Changes to a school, as functions from its project to an edited document."""
