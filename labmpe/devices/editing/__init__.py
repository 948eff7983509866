"""The edits that the workbench makes to a sheet: typed cells, and operations on its structure."""
