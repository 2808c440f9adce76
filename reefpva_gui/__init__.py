"""The ReefPVA window."""
