"""What is known at a place. Every answer between boreholes is drawn from it."""
