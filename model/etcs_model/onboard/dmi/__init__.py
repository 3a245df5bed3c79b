"""The DMI interface manager: the driver's actions and display."""
