"""Branch and price: the master, column generation, branching, the tree and dives."""
