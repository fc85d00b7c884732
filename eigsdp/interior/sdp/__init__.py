"""The interior-point method for semidefinite programs (Chapter 5). Start at `method`."""
