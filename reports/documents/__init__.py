"""A result and its particulars in; HTML, PDF, Word or Excel out. Nothing here needs Django or a database."""

from reports.documents.particulars import (
    DEFAULT_DECLARATION,
    DEFAULT_DISCLAIMER,
    Appendix,
    Lab,
    Particulars,
    PastRevision,
    Signature,
)

__all__ = ["DEFAULT_DECLARATION", "DEFAULT_DISCLAIMER", "Appendix", "Lab", "Particulars", "PastRevision", "Signature"]
