"""The EVC's rules and the train's physics as one loop. docs/closed-loop.md tells how the parts compose."""
