"""Read the parameters that several algorithms share, and convert them to the engine's objects."""
