"""The paper, claim by claim: each statement as printed, its check, and the reports."""
