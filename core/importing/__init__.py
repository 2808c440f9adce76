"""Survey tables from files."""
