"""Installing each output and using it as a manager would."""
