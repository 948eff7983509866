"""Everything in the database as one file, which restores on either database and in any later version."""

from labmpe.operations.backups.loading import restore
from labmpe.operations.backups.saving import back_up

__all__ = ["back_up", "restore"]
