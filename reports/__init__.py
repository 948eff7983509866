"""Reports: their review and approval, and the documents that they print."""
