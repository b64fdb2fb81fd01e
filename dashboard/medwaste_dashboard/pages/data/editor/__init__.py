"""The editor: changes to tables as plain functions, and the widgets that make them."""
