"""From readings to power, gain and EIRP. Nothing here depends on a regime or a distance."""

from labmpe.exposure.former import keep_former_names

keep_former_names(__name__)
