"""Tables of weights: their header, the roles of their columns, and their numbers."""
