"""Why a service refuses, besides BadInput and PermissionDenied. Each message is fit to show."""


class WrongState(Exception):
    """The subject is not in a state that allows this."""


class Stale(Exception):
    """Someone changed the subject after the caller read it."""
