"""What the counts and samples say: of their history, of a population, and of a fished stock."""
