"""Tables with a row for each item, an estimate and its uncertainty."""
