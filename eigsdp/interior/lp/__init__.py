"""Interior-point methods for linear programs (Chapter 3)."""
