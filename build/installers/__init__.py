"""The recipes that `build/installer.py` runs."""
