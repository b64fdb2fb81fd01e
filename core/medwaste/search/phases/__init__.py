"""The phases among which `boalns` divides its budget."""
