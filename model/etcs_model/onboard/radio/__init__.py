"""The radio interface manager: sessions and messages."""
