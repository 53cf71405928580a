"""The Markov chain: its state and its moves."""
