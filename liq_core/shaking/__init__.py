"""The shaking at each place: its units, its checks, and its calculation from a fault."""
