"""Reads a table of sampled fish: a row for each fish, or for each number of fish alike."""
