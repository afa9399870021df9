"""Reading messages back, and correcting errors."""
