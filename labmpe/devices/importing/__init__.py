"""Importing in the browser: a paste or a file, its preview, and the second opinion on an old report."""
