"""Real results to try ranktiers on. Two sets are bundled; the rest come from their publishers."""

from ranktiers.datasets._fetch import catalogue, load, path

__all__ = ["catalogue", "load", "path"]
