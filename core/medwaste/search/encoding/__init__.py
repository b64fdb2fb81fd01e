"""Between scenarios and plans, which have ids, and the arrays that the kernels read."""
