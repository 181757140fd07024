"""Questions about timetables: faults, differences, conflicts and prices."""
