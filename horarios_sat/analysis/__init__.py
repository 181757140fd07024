"""Questions about timetables: differences, conflicts and prices."""
