"""Transects, counts and the densities that follow from them."""
