"""The juridical data that the EVC sends to the recording device."""
