"""What the paper prints: its formulas and its algorithm, kept apart from the library."""
