"""How hard a species is fished, from census lengths: what `spawning` and `actions` share."""
