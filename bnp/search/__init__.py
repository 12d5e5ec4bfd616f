"""The searches for plans and bounds, and the board on which they share them."""
