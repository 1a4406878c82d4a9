"""The operator, and the participants and BRPs, each valid from a date."""
