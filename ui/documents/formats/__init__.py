"""Writers for each file format. They know nothing of liquefaction."""
