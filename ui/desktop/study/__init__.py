"""The study panel and its dialogs."""
