"""Who beat whom, in the form that the rest of the package works on."""
