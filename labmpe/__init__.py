"""RF exposure evaluation, review and reports for test labs."""

__version__ = "0.1.0"
