"""A device as cells of text: the form in which it is edited, compared, stored and remembered."""

from labmpe.devices.sheet.items import DEVICE, Item, Kind, Sheet

__all__ = ["DEVICE", "Item", "Kind", "Sheet"]
