"""The states and decisions of the trackside: interlocking, lineside equipment, RBC and radio infill unit."""
