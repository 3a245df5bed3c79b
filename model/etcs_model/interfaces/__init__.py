"""The records that pass between the EVC and the other units."""
