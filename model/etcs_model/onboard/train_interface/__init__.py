"""The train interface manager: signals and odometry in."""
