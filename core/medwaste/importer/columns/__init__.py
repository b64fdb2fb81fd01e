"""Finding the role of each column of a list, and reading the amounts and prices in it."""
