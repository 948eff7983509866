"""The parts that layouts are built from. Each takes a `Report` and gives blocks or sections."""
