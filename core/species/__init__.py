"""What is known of a species: each value resolved once, with its source."""
