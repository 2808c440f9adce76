"""What is known of a species, gathered once as data, and the words that its page, the brief and the command share."""
