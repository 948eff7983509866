from labmpe.lab.models.history import Action, Change
from labmpe.lab.models.people import Role, User

__all__ = ["Action", "Change", "Role", "User"]
