"""The liquefied ground in three dimensions, and its lateral flow."""
