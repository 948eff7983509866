"""How pages print dates. Django prefers a language's own formats to any in the settings."""
