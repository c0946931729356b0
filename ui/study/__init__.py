"""A study without its windows: its file, its steps, what is up to date, and its delivery."""
