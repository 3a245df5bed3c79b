"""The balise and loop interface manager: groups, linking and the position."""
