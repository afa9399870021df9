"""The checks themselves. These modules need Sage, so they load only when a case runs."""
