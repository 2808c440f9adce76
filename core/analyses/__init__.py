"""Each analysis once: its settings, run() and present()."""
