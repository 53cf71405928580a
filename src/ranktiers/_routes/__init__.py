"""Which observations and which evidence serve a data set under a model."""
