"""The ground in three dimensions, and its lateral flow."""
