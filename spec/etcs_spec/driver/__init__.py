"""What the driver sees and may do."""
