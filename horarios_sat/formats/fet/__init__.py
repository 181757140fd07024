"""Files of FET, the free timetabler, versions 5 and 6 in official mode."""
