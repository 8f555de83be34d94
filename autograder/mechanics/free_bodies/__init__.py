"""Free bodies and cuts, and the order in which a person would take them."""
