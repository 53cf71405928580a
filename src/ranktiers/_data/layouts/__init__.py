"""Layouts: the ways in which rows and columns can hold results. Each module reads one."""
