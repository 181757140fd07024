"""Timetables for people: a page, a calendar, a workbook and a list; and files to start from."""
