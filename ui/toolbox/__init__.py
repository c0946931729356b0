"""The Processing provider: its algorithms, their parameters and the bundled models."""
