"""Speed and distance monitoring, and the handling of brake commands."""
