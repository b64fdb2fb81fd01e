"""The compiled part of the search. `instance` is what it reads, and `state` what it changes."""
