"""The eight rules of docs/model.md, by subject. `evaluate` collects the violations that they yield."""
