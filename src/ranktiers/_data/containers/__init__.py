"""Containers: the files and objects that results come in. Each gives a table, or a finished reading."""
