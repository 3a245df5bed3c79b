"""What SUBSET-026 v3.3.0 says, as rules, tables and automata. Pure: no I/O, clock or solver."""
