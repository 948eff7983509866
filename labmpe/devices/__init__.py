"""Devices: their antennas, radios, modes and readings, and the workbench on which they are edited."""
