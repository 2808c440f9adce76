"""A project's results as one document to hand over: what it says, and its HTML and xlsx forms."""
