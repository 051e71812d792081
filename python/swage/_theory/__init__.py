"""Form factors in the bases of papers and as NumPy functions, and predictions without events."""
