"""Reports: their screen, their subcommand, and the PDF."""
