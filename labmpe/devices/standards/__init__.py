"""The pages on which a lab checks the product itself: each regime's tables, and the validation record."""
