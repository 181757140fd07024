"""From clauses to the best timetable and its proof."""
