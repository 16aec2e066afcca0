"""``armakit check``: find the hand-ins, run each on a copy, and report the verdicts."""
