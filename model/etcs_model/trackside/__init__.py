"""The simulated trackside. It talks to the EVC in bits only."""
