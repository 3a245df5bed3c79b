"""What tests, scenarios and theorems were measured to exercise."""
