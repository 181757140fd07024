"""Readers and writers, a module or package for each file format."""
