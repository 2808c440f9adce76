"""The grids in which data are typed, as cells of text over a project, and the checks that watch them."""
