"""What would help: matrices, reserves, harvest, reef networks and cuts in fishing."""
