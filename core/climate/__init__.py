"""El Niño and La Niña phases, from the built-in table, an index or the user."""
