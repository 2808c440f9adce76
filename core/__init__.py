"""ReefPVA without its window."""
