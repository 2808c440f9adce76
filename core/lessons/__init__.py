"""Lessons: plain files that set a few lines of text beside a live model."""
