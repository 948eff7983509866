"""The lab: its people and their roles, its profile, and the history of everything."""
