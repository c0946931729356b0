"""The old-pond panel and its map tools."""
