"""The ETCS language: variables, packets, telegrams and radio messages."""
