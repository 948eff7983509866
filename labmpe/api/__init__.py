"""The HTTP API, on the same services and roles as the pages. docs/api.md describes it."""
