"""The help and the lessons."""
