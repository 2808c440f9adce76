"""Setting up the life-history analyses."""
