"""Movement authorities and emergency stops."""
