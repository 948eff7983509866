"""The page on which a device is edited, and the parts of it that are redrawn after each save."""
