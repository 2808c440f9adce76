"""Merges another copy of a project into this one. The window, the command and the recovery from a sync share it."""
