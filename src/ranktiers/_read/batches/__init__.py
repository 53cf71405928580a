"""Several sources, each read by itself and then joined."""
