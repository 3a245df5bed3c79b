"""The movement limitation computer: MRSP, targets and curves."""
