"""Ways to solve the Newton equations of a linear program (Chapter 4)."""
