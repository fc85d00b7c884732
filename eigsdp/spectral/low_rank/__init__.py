"""The low-rank method (Chapter 15). Start at `method`."""
