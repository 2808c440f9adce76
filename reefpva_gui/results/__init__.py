"""Shows the document that an analysis presents."""
