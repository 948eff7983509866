"""The writers. HTML, PDF and Word print a `Document`; Excel works from the result itself."""
