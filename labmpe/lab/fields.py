from typing import Any

from django.db import models


class OptionalText(models.TextField[str | None, str | None]):
    """Text in which absent (NULL) is not the same as empty."""

    def __init__(self, **options: Any) -> None:
        super().__init__(**{"null": True, "blank": True, **options})
