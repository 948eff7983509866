"""The first-start page. It stands above `devices` because it adds the example devices."""
