"""Problems, timetables and time: plain data, with no parser and no solver."""
