"""Make a plan keep a changed scenario's rules with few changes: to centers, then days, then routes."""
