"""What to collect next, and how much of it, from draws of the own scores."""
