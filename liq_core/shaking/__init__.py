"""The size of an earthquake at each place, in any unit."""
