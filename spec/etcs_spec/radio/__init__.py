"""Radio: sessions, time stamps, position reports and MA requests."""
