"""Band powers and ratios by site, for people and groups. It describes; it never diagnoses."""
