"""Running a journey, and its trace."""
