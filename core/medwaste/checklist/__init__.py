"""What a scenario still owes to an import or an estimate, worked out from its tables as they are."""
