"""Setting up the management analyses."""
