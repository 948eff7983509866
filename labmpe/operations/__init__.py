"""Running the application: its configuration, its server, its database's upgrades and backups, its error pages."""
