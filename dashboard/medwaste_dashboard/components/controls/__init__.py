"""Controls that several pages share: solving, number fields, map filters and tabs."""
