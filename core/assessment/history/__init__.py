"""What has happened to a species, or to the community, over the years surveyed."""
