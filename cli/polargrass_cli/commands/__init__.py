"""One module for each command; heavy imports stay inside the functions, for a quick start."""
