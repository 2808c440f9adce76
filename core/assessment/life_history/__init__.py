"""Sampled fish, and what one life-history analysis hands on to the next."""
