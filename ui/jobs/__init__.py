"""Running an algorithm: its parameters, the engine's objects that they become, and its progress."""
