"""What lies along the route and is told rather than supervised."""
