"""Running chains, and what their draws say."""
