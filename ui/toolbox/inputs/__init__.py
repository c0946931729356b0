"""Read the parameters that several algorithms share, as the engine's objects."""
