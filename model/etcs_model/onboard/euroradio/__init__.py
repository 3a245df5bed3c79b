"""The EuroRadio interface manager: safe connections."""
