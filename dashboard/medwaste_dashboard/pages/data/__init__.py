"""Your data: the table editor, the import of lists, and roads and population."""
