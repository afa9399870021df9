"""The tables of Theorems 1.3 and 1.4, with computed numbers beside the printed ones."""
