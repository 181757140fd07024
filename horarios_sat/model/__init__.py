"""Time, sections, rooms and placed lessons: plain data, with no rule, parser or solver."""
