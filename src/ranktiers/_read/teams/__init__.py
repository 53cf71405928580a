"""Sides of several players. The layouts read each `Team` as they would one name."""
