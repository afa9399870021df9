"""The `polargrass` command: argument and file handling. It has no public Python interface."""
