"""Overton's method (Chapter 13). Start at `method`."""
