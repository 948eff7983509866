"""Power tables as labs keep them, read into evaluations. docs/import.md says what is recognised.

The way through: `files` tells what a file is; `text` and `workbooks` give sheets of cells; `layout` finds the
headers; `rows` reads what stands under them; `table` settles what the rows leave open; `merge` writes them into an
evaluation.
"""
